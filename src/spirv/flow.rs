//! Structured control flow (SPIR-V §2.11) as statements. Each block that can be reached is translated once.

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::Op;

use super::binary::{Id, Instruction};
use super::translator::Translator;
use super::{Result, require};
use crate::glsl::Stage;
use crate::glsl::arena::List;
use crate::glsl::tree::{Branch, Case, ExprId, LoopTest, Statement, Value};
use crate::glsl::types::Type;

#[derive(Default)]
pub struct Graph<'m> {
    /// Those that are still to be translated.
    blocks: FxHashMap<Id, Block<'m>>,
    /// For each block, the `OpPhi`s that it feeds, each with the value that it gives.
    feeds: FxHashMap<Id, Vec<(Instruction<'m>, Id)>>,
    /// The variable in which an `OpPhi` finds its value.
    incoming: FxHashMap<Id, ExprId>,
    /// The loops and switches around the block that is being translated, outermost first.
    frames: Vec<Frame>,
}

#[derive(Clone, Copy)]
struct Block<'m> {
    label: Id,
    code: &'m [Instruction<'m>],
    merge: Option<Instruction<'m>>,
    last: Instruction<'m>,
}

/// A loop or a switch.
struct Frame {
    merge: Id,
    is_loop: bool,
    /// A loop's continue target, while its body is being translated.
    next_round: Option<Id>,
    is_left: bool,
    is_continued: bool,
    /// Set by a jump that leaves this from inside another frame, which one `break` cannot do.
    leaving: Option<ExprId>,
    /// The frames further out that such jumps from inside this one leave.
    passed_on: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Jump {
    /// Out of the frame with this index.
    Break(usize),
    Continue(usize),
}

/// The blocks that control comes to by running off the end of a list of statements.
#[derive(Clone, Copy)]
enum Ends<'a> {
    Nowhere,
    At(Id),
    /// At any case of a switch but the second, which this list belongs to.
    AtCases(&'a FxHashMap<Id, usize>, Id),
}

impl Ends<'_> {
    fn at(self, label: Id) -> bool {
        match self {
            Self::Nowhere => false,
            Self::At(end) => end == label,
            Self::AtCases(cases, own) => label != own && cases.contains_key(&label),
        }
    }
}

/// Where control goes on after the statements so far; `None` if it cannot.
type Next = Option<Id>;

impl<'m> Translator<'m> {
    pub fn control_flow(&mut self, code: &'m [Instruction<'m>]) -> Result {
        for code in code.chunk_by(|_, next| next.op != Op::Label) {
            self.move_to(code[0])?;
            self.spend(code.len())?;
            let (label, block) = match *code {
                [first, .., merge, last] if matches!(merge.op, Op::LoopMerge | Op::SelectionMerge) => {
                    (first, Block { label: first.id(0)?, code: &code[1..code.len() - 2], merge: Some(merge), last })
                }
                [first, .., last] => {
                    (first, Block { label: first.id(0)?, code: &code[1..code.len() - 1], merge: None, last })
                }
                _ => return Err("the block is empty".into()),
            };
            require!(label.op == Op::Label, "a block must start with OpLabel");
            require!(self.body.graph.blocks.insert(block.label, block).is_none(), "{} is defined twice", block.label);
            for &phi in block.code.iter().filter(|it| it.op == Op::Phi) {
                self.move_to(phi)?;
                for &[value, from] in phi.literals(2).as_chunks().0 {
                    self.body.graph.feeds.entry(Id(from)).or_default().push((phi, Id(value)));
                }
            }
        }
        let first = code.first().ok_or("the function has no body")?.id(0)?;
        self.follow(Some(first), Ends::Nowhere).map(drop)
    }

    pub fn incoming(&mut self, phi: Id, ty: Type) -> ExprId {
        let variable = self.body.graph.incoming.get(&phi).copied().unwrap_or_else(|| self.temporary(ty));
        *self.body.graph.incoming.entry(phi).or_insert(variable)
    }

    /// Translates blocks until control leaves the list. Returns the end that it runs off at.
    fn follow(&mut self, mut next: Next, ends: Ends<'_>) -> Result<Next> {
        while let Some(label) = next.filter(|&label| !ends.at(label)) {
            if let Some(jump) = self.jump_to(label)? {
                return self.jump(jump).map(|()| None);
            }
            let block = self.body.graph.blocks.remove(&label);
            let block =
                block.ok_or_else(|| format!("{label} is not a block that structured control flow can go to"))?;
            next = match block.merge {
                Some(merge) if merge.op == Op::LoopMerge => self.repetition(block, merge)?,
                _ => self.block(block, ends)?,
            };
        }
        Ok(next)
    }

    fn jump_to(&mut self, label: Id) -> Result<Option<Jump>> {
        self.spend(self.body.graph.frames.len() / 16)?;
        let frames = &self.body.graph.frames;
        let innermost_loop = frames.iter().rposition(|frame| frame.is_loop);
        let continued = innermost_loop.filter(|&at| frames[at].next_round == Some(label));
        Ok(match frames.iter().rposition(|frame| frame.merge == label) {
            left @ Some(at) if left >= continued => Some(Jump::Break(at)),
            _ => continued.map(Jump::Continue),
        })
    }

    fn jump(&mut self, jump: Jump) -> Result {
        let statement = match jump {
            Jump::Continue(at) => {
                self.body.graph.frames[at].is_continued = true;
                Statement::Continue
            }
            Jump::Break(at) => {
                self.body.graph.frames[at].is_left = true;
                if at + 1 < self.body.graph.frames.len() {
                    let flag = self.body.graph.frames[at].leaving.unwrap_or_else(|| self.temporary(Type::BOOL));
                    self.body.graph.frames[at].leaving = Some(flag);
                    self.pass_on(at);
                    self.setting(flag, true).map(|statement| self.emit(statement))?;
                }
                Statement::Break
            }
        };
        self.emit(statement);
        Ok(())
    }

    fn pass_on(&mut self, left: usize) {
        let inside = self.body.graph.frames[left + 1..].last_mut();
        if let Some(frame) = inside.filter(|frame| !frame.passed_on.contains(&left)) {
            frame.passed_on.push(left);
        }
    }

    fn setting(&mut self, flag: ExprId, value: bool) -> Result<Statement> {
        let value = self.scalar(Value::Bool(value));
        self.assignment(flag, value)
    }

    fn choice(&mut self, condition: ExprId, accept: Vec<Statement>, reject: Vec<Statement>) -> Statement {
        let (body, otherwise) = (self.list(accept), self.list(reject));
        Statement::If { branches: self.shader.branches.extend([Branch { condition, body }]), otherwise }
    }

    fn block(&mut self, block: Block<'m>, ends: Ends<'_>) -> Result<Next> {
        block.code.iter().try_for_each(|&it| self.instruction(it))?;
        // An `OpPhi` reads its variable only on entry to its block, so it does no harm to feed one that is not next.
        for (phi, value) in self.body.graph.feeds.remove(&block.label).unwrap_or_default() {
            self.move_to(phi)?;
            let variable = self.incoming(phi.id(1)?, self.value_type(phi.id(0)?)?);
            self.value(value).and_then(|value| self.assign(variable, value))?;
        }
        let it = block.last;
        self.move_to(it)?;
        let merge = block.merge.filter(|merge| merge.op == Op::SelectionMerge).map(|merge| merge.id(0)).transpose()?;
        let result = self.body.result.clone().filter(|result| *result != Type::Void);
        let statement = match (it.op, result) {
            (Op::Branch, _) => return it.id(0).map(Some),
            (Op::BranchConditional, _) => return self.selection(it, merge, ends),
            (Op::Switch, _) => return self.switch(it, merge.ok_or("it needs an OpSelectionMerge before it")?),
            (Op::Kill | Op::TerminateInvocation, _) => {
                self.require_stage(Stage::Fragment).map(|()| Statement::Discard)?
            }
            (Op::Return, None) => Statement::Return(None),
            (Op::ReturnValue, Some(ty)) => {
                Statement::Return(Some(self.operand(it, 0).and_then(|it| self.conform(it, &ty))?))
            }
            (Op::Unreachable, result) => Statement::Return(result.map(|ty| self.temporary(ty))),
            (Op::Return | Op::ReturnValue, _) => return Err("it does not suit the function's result".into()),
            _ => return Err("a block must end in a branch or a return".into()),
        };
        self.emit(statement);
        Ok(None)
    }

    fn selection(&mut self, it: Instruction<'m>, merge: Option<Id>, ends: Ends<'_>) -> Result<Next> {
        let condition = self.operand(it, 0).and_then(|condition| self.conform(condition, &Type::BOOL))?;
        let targets = [it.id(1)?, it.id(2)?];
        let ends = merge.map_or(ends, Ends::At);
        if targets[0] == targets[1] {
            return self.follow(Some(targets[0]), ends);
        }
        // What follows a conditional `break` or `continue` need not be nested.
        for (taken, other) in [(0, 1), (1, 0)] {
            if merge.is_none()
                && !ends.at(targets[taken])
                && let Some(jump) = self.jump_to(targets[taken])?
            {
                let mut arms = [Vec::new(), Vec::new()];
                arms[taken] = self.nested(|this| this.jump(jump))?.0;
                let [accept, reject] = arms;
                let statement = self.choice(condition, accept, reject);
                self.emit(statement);
                return Ok(Some(targets[other]));
            }
        }
        let mut arm = |target| self.move_to(it).and_then(|()| self.nested(|this| this.follow(Some(target), ends)));
        let ((accept, first), (reject, second)) = (arm(targets[0])?, arm(targets[1])?);
        self.move_to(it)?;
        require!(first.zip(second).is_none_or(|(a, b)| a == b), "a case falls through to two others");
        let statement = self.choice(condition, accept, reject);
        self.emit(statement);
        Ok(first.or(second))
    }

    /// Emits the loop or switch that `make` gives, with what jumps through several levels need around it.
    fn frame(
        &mut self,
        merge: Id,
        next_round: Option<Id>,
        make: impl FnOnce(&mut Self) -> Result<Statement>,
    ) -> Result<Next> {
        let (is_loop, passed_on) = (next_round.is_some(), Vec::new());
        let frame = Frame { merge, is_loop, next_round, is_left: false, is_continued: false, leaving: None, passed_on };
        self.body.graph.frames.push(frame);
        let statement = make(self)?;
        let Some(frame) = self.body.graph.frames.pop() else { return Ok(None) };
        if let Some(flag) = frame.leaving {
            self.setting(flag, false).map(|statement| self.emit(statement))?;
        }
        self.emit(statement);
        self.spend(frame.passed_on.len())?;
        for left in frame.passed_on {
            if let Some(flag) = self.body.graph.frames[left].leaving {
                let statement = self.choice(flag, vec![Statement::Break], Vec::new());
                self.emit(statement);
                self.pass_on(left);
            }
        }
        Ok(frame.is_left.then_some(merge))
    }

    fn repetition(&mut self, header: Block<'m>, merge: Instruction<'m>) -> Result<Next> {
        self.move_to(merge)?;
        let (target, at) = (merge.id(1)?, self.body.graph.frames.len());
        let continuing = |this: &mut Self| this.follow(Some(target), Ends::At(header.label));
        self.frame(merge.id(0)?, Some(target), |this| {
            let (mut body, is_continued) = this.nested(|this| {
                let next = this.block(header, Ends::At(target))?;
                let runs_off = this.follow(next, Ends::At(target))?.is_some();
                let frame = &mut this.body.graph.frames[at];
                frame.next_round = None;
                let is_continued = frame.is_continued;
                if runs_off && !is_continued {
                    continuing(this)?;
                }
                Ok(is_continued)
            })?;
            // A `continue` goes to the top of the loop, so there the continue construct must be, for every later round.
            if is_continued && target != header.label {
                let (is_later, (statements, _)) = (this.temporary(Type::BOOL), this.nested(continuing)?);
                this.setting(is_later, false).map(|statement| this.emit(statement))?;
                let first_round = vec![this.setting(is_later, true)?];
                body.insert(0, this.choice(is_later, statements, first_round));
            }
            Ok(Statement::Loop { test: LoopTest::None, body: this.list(body), step: None })
        })
    }

    fn switch(&mut self, it: Instruction<'m>, merge: Id) -> Result<Next> {
        let selector = self.operand(it, 0).and_then(|selector| self.conform(selector, &Type::UINT))?;
        let labelled = it.literals(2).as_chunks().0.iter().map(|&[label, target]| (Some(label), Id(target)));
        // Each target with its labels, and its index among those.
        let (mut targets, mut indices, mut seen) = (Vec::new(), FxHashMap::default(), FxHashSet::default());
        for (label, target) in labelled.chain([(None, it.id(1)?)]) {
            require!(seen.insert(label), "two cases have the label {}", label.unwrap_or(0));
            let index = *indices.entry(target).or_insert(targets.len());
            if index == targets.len() {
                targets.push((target, Vec::new()));
            }
            targets[index].1.push(label);
        }
        self.frame(merge, None, |this| {
            for &(target, _) in &targets {
                if this.jump_to(target)?.is_some() {
                    indices.remove(&target);
                }
            }
            let (mut bodies, mut falls_to) = (Vec::new(), Vec::new());
            for &(target, _) in &targets {
                let (body, next) = this.nested(|this| this.follow(Some(target), Ends::AtCases(&indices, target)))?;
                bodies.push(this.list(body));
                falls_to.push(next.map(|next| indices[&next]));
            }
            this.move_to(it)?;
            let mut cases = Vec::new();
            for index in
                case_order(&falls_to).ok_or("its cases cannot be put in an order in which each falls to the next")?
            {
                cases.extend(targets[index].1.iter().map(|&label| Case { label, body: List::EMPTY }));
                if let Some(last) = cases.last_mut() {
                    last.body = bodies[index];
                }
            }
            Ok(Statement::Switch { selector, cases: this.shader.cases.extend(cases) })
        })
    }
}

/// An order in which each case is followed by the one that it falls through to.
fn case_order(falls_to: &[Option<usize>]) -> Option<Vec<usize>> {
    let mut is_fallen_to = vec![false; falls_to.len()];
    for &next in falls_to.iter().flatten() {
        if std::mem::replace(&mut is_fallen_to[next], true) {
            return None;
        }
    }
    let starts = (0..falls_to.len()).filter(|&case| !is_fallen_to[case]);
    let order = Vec::from_iter(starts.flat_map(|start| std::iter::successors(Some(start), |&case| falls_to[case])));
    (order.len() == falls_to.len()).then_some(order)
}
