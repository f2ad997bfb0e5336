//! Random programs whose invocations take different paths, against a model that runs one invocation at a time.

use super::dispatches::*;
use super::prelude::*;

const SEEDS: u64 = 150;
const INVOCATIONS: usize = 40;
/// What statements name. The first is a copied argument, the second an `inout` one, and the last is a global.
const VARIABLES: [&str; 5] = ["a", "b", "c", "d", "global"];
const GLOBAL: usize = 4;
const ARRAY_LEN: usize = 3;

pub fn cases() -> Vec<Case> {
    cases![Core: random_programs_match_a_model]
}

enum Expression {
    Constant(i32),
    Variable(usize),
    /// An index of 3 is out of range.
    Element(Box<Self>),
    Binary(&'static str, Box<[Self; 2]>),
}

enum Statement {
    Assign(usize, Expression),
    Store(Expression, Expression),
    If(Expression, Block, Block),
    /// With the number of rounds.
    For(Expression, Block),
    DoWhile(Expression, Block),
    /// The cases 0, `default`, 1 and 3, which fall through.
    Switch(Expression, [Block; 4]),
    /// `c = function(value, variable)`.
    Call(usize, Expression, usize),
    Break,
    Continue,
    Return(Expression),
}

type Block = Vec<Statement>;

/// Where a statement is.
#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    function: usize,
    can_break: bool,
    can_continue: bool,
}

fn expression(choices: &mut Choices, depth: usize) -> Expression {
    match choices.below(if depth == 0 { 3 } else { 8 }) {
        0 => Expression::Constant(choices.below(9) as i32),
        1 | 2 => Expression::Variable(choices.below(VARIABLES.len())),
        3 => Expression::Element(Box::new(expression(choices, 0))),
        _ => Expression::Binary(
            choices.among(&["+", "-", "*", "^"]),
            Box::new([0, 1].map(|_| expression(choices, depth - 1))),
        ),
    }
}

fn block(choices: &mut Choices, place: Place) -> Block {
    (0..choices.below(4)).map(|_| statement(choices, place)).collect()
}

fn statement(choices: &mut Choices, place: Place) -> Statement {
    let (value, inner) = (expression(choices, 2), Place { depth: place.depth + 1, ..place });
    let in_loop = Place { can_break: true, can_continue: true, ..inner };
    match choices.below(16) {
        0..=3 if place.depth < 4 => Statement::If(value, block(choices, inner), block(choices, inner)),
        4 if place.depth < 3 => Statement::For(value, block(choices, in_loop)),
        5 if place.depth < 3 => Statement::DoWhile(value, block(choices, in_loop)),
        6 if place.depth < 3 => {
            Statement::Switch(value, [(); 4].map(|()| block(choices, Place { can_break: true, ..inner })))
        }
        7 if place.function > 0 => Statement::Call(choices.below(place.function), value, choices.below(GLOBAL)),
        8 | 9 if place.can_break => Statement::Break,
        10 if place.can_continue => Statement::Continue,
        11 if place.depth > 1 => Statement::Return(value),
        12 => Statement::Store(expression(choices, 0), value),
        _ => Statement::Assign(choices.below(VARIABLES.len()), value),
    }
}

impl std::fmt::Display for Expression {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Constant(value) => write!(f, "{value}"),
            Self::Variable(variable) => f.write_str(VARIABLES[*variable]),
            Self::Element(index) => write!(f, "array[zero + {index} & 3]"),
            Self::Binary(operator, operands) => write!(f, "({} {operator} {})", operands[0], operands[1]),
        }
    }
}

fn text(block: &Block) -> String {
    let line = |statement: &Statement| match statement {
        Statement::Assign(variable, value) => format!("{} = {value};", VARIABLES[*variable]),
        Statement::Store(index, value) => format!("array[zero + {index} & 3] = {value};"),
        Statement::If(value, yes, no) => format!("if (({value} & 2) == 0) {{\n{}}} else {{\n{}}}", text(yes), text(no)),
        Statement::For(rounds, body) => format!("for (int n = {rounds} & 3; n > 0; n--) {{\n{}}}", text(body)),
        Statement::DoWhile(rounds, body) => {
            format!("{{ int n = {rounds} & 3; do {{\n{}}} while (--n > 0); }}", text(body))
        }
        Statement::Switch(value, cases) => {
            let [zero, default, one, three] = cases.each_ref().map(text);
            format!("switch ({value} & 3) {{\ncase 0: {zero} default: {default} case 1: {one} case 3: {three} ; }}")
        }
        Statement::Call(function, value, variable) => format!("c = f{function}({value}, {});", VARIABLES[*variable]),
        Statement::Break => "break;".into(),
        Statement::Continue => "continue;".into(),
        Statement::Return(value) => format!("return {value};"),
    };
    block.iter().map(|statement| line(statement) + "\n").collect()
}

fn source(functions: &[Block], outlined: usize) -> String {
    let mut source = format!("layout(local_size_x = {INVOCATIONS}) in;\nuniform int zero;\nint global = 5;\n");
    for (index, body) in functions.iter().enumerate() {
        // Code that never runs, but makes a function too large to be copied into its callers.
        let ballast = if index == outlined { "d *= d + 1;".repeat(700) } else { String::new() };
        source += &format!(
            "int f{index}(int a, inout int b) {{\nint c = a >> 1, d = 1, array[{ARRAY_LEN}] = {{1, 2, 3}};
            if (zero == 1) {{ {ballast} }}\n{}return a + 3 * c + 5 * d + array[0] + array[1] + array[2];\n}}\n",
            text(body)
        );
    }
    let last = functions.len() - 1;
    source
        + &format!(
            "void main() {{ int id = int(gl_LocalInvocationIndex), b = id * 7 >> 2;
        results[3 * id] = f{last}(id, b); results[3 * id + 1] = b; results[3 * id + 2] = global; }}"
        )
}

enum Jump {
    Break,
    Continue,
    Return(i32),
}

struct Model<'a> {
    functions: &'a [Block],
    variables: [i32; 5],
    array: [i32; ARRAY_LEN],
}

impl Model<'_> {
    /// Gives the result, the `inout` argument and the global.
    fn call(functions: &[Block], function: usize, [a, b, global]: [i32; 3]) -> [i32; 3] {
        let mut model = Model { functions, variables: [a, b, a >> 1, 1, global], array: [1, 2, 3] };
        let ending = model.run(&functions[function]);
        let [a, b, c, d, global] = model.variables;
        let terms = [a, c.wrapping_mul(3), d.wrapping_mul(5)].into_iter().chain(model.array);
        [if let Err(Jump::Return(value)) = ending { value } else { terms.fold(0, i32::wrapping_add) }, b, global]
    }

    fn value(&self, expression: &Expression) -> i32 {
        match expression {
            Expression::Constant(value) => *value,
            Expression::Variable(variable) => self.variables[*variable],
            Expression::Element(index) => self.array.get(self.low_bits(index)).copied().unwrap_or(0),
            Expression::Binary(operator, operands) => {
                let [a, b] = operands.each_ref().map(|operand| self.value(operand));
                match *operator {
                    "+" => a.wrapping_add(b),
                    "-" => a.wrapping_sub(b),
                    "*" => a.wrapping_mul(b),
                    _ => a ^ b,
                }
            }
        }
    }

    fn low_bits(&self, expression: &Expression) -> usize {
        self.value(expression) as usize & 3
    }

    fn run(&mut self, block: &Block) -> Result<(), Jump> {
        block.iter().try_for_each(|statement| self.step(statement))
    }

    fn repeat(&mut self, rounds: usize, body: &Block) -> Result<(), Jump> {
        for _ in 0..rounds {
            match self.run(body) {
                Ok(()) | Err(Jump::Continue) => {}
                Err(Jump::Break) => break,
                jump => return jump,
            }
        }
        Ok(())
    }

    fn step(&mut self, statement: &Statement) -> Result<(), Jump> {
        match statement {
            Statement::Assign(variable, value) => self.variables[*variable] = self.value(value),
            Statement::Store(index, _) if self.low_bits(index) >= ARRAY_LEN => {}
            Statement::Store(index, value) => self.array[self.low_bits(index)] = self.value(value),
            Statement::If(value, yes, no) => self.run(if self.value(value) & 2 == 0 { yes } else { no })?,
            Statement::For(rounds, body) => self.repeat(self.low_bits(rounds), body)?,
            Statement::DoWhile(rounds, body) => self.repeat(self.low_bits(rounds).max(1), body)?,
            Statement::Switch(value, cases) => {
                match cases[[0, 2, 1, 3][self.low_bits(value)]..].iter().try_for_each(|case| self.run(case)) {
                    Err(Jump::Break) => {}
                    ending => ending?,
                }
            }
            Statement::Call(function, value, variable) => {
                let arguments = [self.value(value), self.variables[*variable], self.variables[GLOBAL]];
                let [result, changed, global] = Self::call(self.functions, *function, arguments);
                (self.variables[*variable], self.variables[GLOBAL]) = (changed, global);
                self.variables[2] = result;
            }
            Statement::Break => return Err(Jump::Break),
            Statement::Continue => return Err(Jump::Continue),
            Statement::Return(value) => return Err(Jump::Return(self.value(value))),
        }
        Ok(())
    }
}

fn random_programs_match_a_model() {
    for seed in 0..SEEDS {
        let choices = &mut Choices(seed);
        let body = |function| {
            let place = Place { depth: 0, function, can_break: false, can_continue: false };
            (0..6).map(|_| statement(choices, place)).collect()
        };
        let functions: Vec<Block> = (0..3).map(body).collect();
        let source = source(&functions, choices.below(5));
        let expected = (0..INVOCATIONS as i32).flat_map(|id| Model::call(&functions, 2, [id, (id * 7) >> 2, 5]));
        assert_eq!(computed(&source, 1, 3 * INVOCATIONS), expected.collect::<Vec<_>>(), "seed {seed}:\n{source}");
    }
}
