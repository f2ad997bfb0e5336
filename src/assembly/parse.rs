//! Options, declarations and statements (§2.14.2, §3.11.2).

use super::opcode::Opcode;
use super::program::{Fog, Program, Register};
use super::scan::{Parsed, Scanner, quoted};
use super::{Binding, PARAMETERS, Resource, Target};
use rustc_hash::FxHashSet;
use std::collections::HashMap;
use std::ops::Range;

#[derive(Clone)]
pub enum Variable {
    Register(Register),
    /// A part of [`Program::bindings`].
    Array(Range<usize>),
}

pub struct Parser<'a> {
    pub target: Target,
    pub scanner: Scanner<'a>,
    pub program: Program,
    /// The state that is in arrays which address registers index.
    pub relative_state: FxHashSet<Binding>,
    variables: HashMap<&'a str, Variable>,
}

/// What follows `END` is not read.
pub fn parse(target: Target, text: &[u8]) -> Parsed<Program> {
    let header = if target == Target::Vertex { "!!ARBvp1.0" } else { "!!ARBfp1.0" };
    if !text.starts_with(header.as_bytes()) {
        return Err(Scanner::new(text, 0).error_at(0, format_args!("the program must start with `{header}`")));
    }
    let mut parser = Parser {
        target,
        scanner: Scanner::new(text, header.len()),
        program: Program::default(),
        relative_state: FxHashSet::default(),
        variables: HashMap::new(),
    };
    while parser.scanner.eat_word("OPTION") {
        parser.option()?;
        parser.scanner.expect(";")?;
    }
    while !parser.scanner.eat_word("END") {
        parser.statement()?;
        parser.scanner.expect(";")?;
    }
    parser.program.count(target).map_err(|cause| parser.scanner.error_at(text.len(), cause))?;
    Ok(parser.program)
}

/// Makes one of several choices, and tells whether another was made before.
fn conflicts<T: PartialEq + Copy>(chosen: &mut Option<T>, choice: T) -> bool {
    *chosen.get_or_insert(choice) != choice
}

impl<'a> Parser<'a> {
    fn option(&mut self) -> Parsed {
        let (options, name) = (&mut self.program.options, self.scanner.word());
        let mut has_conflict = false;
        match (self.target, name) {
            (Target::Vertex, "ARB_position_invariant") => options.position_invariant = true,
            (Target::Vertex, _) => return Err(self.scanner.expected("an option of vertex programs")),
            (_, "ARB_fog_linear") => has_conflict = conflicts(&mut options.fog, Fog::Linear),
            (_, "ARB_fog_exp") => has_conflict = conflicts(&mut options.fog, Fog::Exponential),
            (_, "ARB_fog_exp2") => has_conflict = conflicts(&mut options.fog, Fog::SquaredExponential),
            (_, "ARB_precision_hint_fastest") => has_conflict = conflicts(&mut options.is_nicest, false),
            (_, "ARB_precision_hint_nicest") => has_conflict = conflicts(&mut options.is_nicest, true),
            (_, "ARB_draw_buffers" | "ATI_draw_buffers") => options.draw_buffers = true,
            (_, "ARB_fragment_program_shadow") => options.shadow = true,
            (_, "ARB_fragment_coord_origin_upper_left") => options.origin_upper_left = true,
            (_, "ARB_fragment_coord_pixel_center_integer") => options.pixel_center_integer = true,
            _ => return Err(self.scanner.expected("an option of fragment programs")),
        }
        if has_conflict {
            return Err(self
                .scanner
                .error_at(self.scanner.position, format_args!("`{name}` contradicts an earlier option")));
        }
        self.scanner.skip_word();
        Ok(())
    }

    fn statement(&mut self) -> Parsed {
        let before = self.scanner;
        self.scanner.skip_word();
        let declare: fn(&mut Self) -> Parsed<Variable> = match before.word() {
            "TEMP" => return self.registers(Resource::Temporaries, Register::Temporary),
            "ADDRESS" if self.target == Target::Vertex => {
                return self.registers(Resource::AddressRegisters, Register::Address);
            }
            "PARAM" if self.names_array() => Self::array,
            "PARAM" => |parser| parser.bound_to(|it| it.single_parameter().map(Register::Parameter)),
            "ATTRIB" => |parser| parser.bound_to(|it| it.attribute().map(Register::Attribute)),
            "OUTPUT" => |parser| parser.bound_to(|it| it.output().map(Register::Output)),
            "ALIAS" => |parser| parser.scanner.expect("=").and_then(|()| parser.variable()),
            word => {
                let found = Opcode::named(self.target, word);
                let (opcode, saturates) =
                    found.ok_or_else(|| before.expected("an instruction, a declaration or `END`"))?;
                self.take_one(Resource::Instructions, before.position)?;
                let instruction = self.instruction(opcode, saturates)?;
                self.program.instructions.push(instruction);
                return Ok(());
            }
        };
        let (name, variable) = (self.new_name()?, declare(self)?);
        self.variables.insert(name, variable);
        Ok(())
    }

    fn names_array(&self) -> bool {
        let mut after = self.scanner;
        after.skip_word();
        after.is_at("[")
    }

    fn bound_to(&mut self, binding: fn(&mut Self) -> Parsed<Register>) -> Parsed<Variable> {
        self.scanner.expect("=")?;
        binding(self).map(Variable::Register)
    }

    /// Counts one more of a resource, and gives its number.
    fn take_one(&mut self, resource: Resource, position: usize) -> Parsed<usize> {
        let number = self.program.usage[resource];
        self.program.usage[resource] += 1;
        resource.check(self.target, number + 1).map_err(|cause| self.scanner.error_at(position, cause))?;
        Ok(number)
    }

    fn registers(&mut self, resource: Resource, register: fn(usize) -> Register) -> Parsed {
        loop {
            let (start, name) = (self.scanner.position, self.new_name()?);
            let number = self.take_one(resource, start)?;
            self.variables.insert(name, Variable::Register(register(number)));
            if !self.scanner.eat(",") {
                return Ok(());
            }
        }
    }

    fn array(&mut self) -> Parsed<Variable> {
        self.scanner.expect("[")?;
        let (start, first) = (self.scanner.position, self.program.bindings.len());
        let size = self.scanner.is_at_digit().then(|| self.scanner.integer(PARAMETERS + 1)).transpose()?;
        ["]", "=", "{"].into_iter().try_for_each(|mark| self.scanner.expect(mark))?;
        self.parameters(true)?;
        while self.scanner.eat(",") {
            self.parameters(true)?;
        }
        self.scanner.expect("}")?;
        let array = first..self.program.bindings.len();
        if let Some(size) = size.filter(|&size| size != array.len()) {
            let cause = format_args!("the array has the size {size}, but binds {} parameters", array.len());
            return Err(self.scanner.error_at(start, cause));
        }
        Ok(Variable::Array(array))
    }

    fn is_reserved(&self, word: &str) -> bool {
        let own = match self.target {
            Target::Vertex => ["vertex", "ADDRESS"],
            Target::Fragment => ["fragment", "texture"],
        };
        let shared = ["ALIAS", "ATTRIB", "END", "OPTION", "OUTPUT", "PARAM", "TEMP", "program", "result", "state"];
        own.contains(&word) || shared.contains(&word) || Opcode::named(self.target, word).is_some()
    }

    fn new_name(&mut self) -> Parsed<&'a str> {
        let name = self.scanner.word();
        if name.is_empty() || self.scanner.is_at_digit() || self.is_reserved(name) {
            return Err(self.scanner.expected("a name that is not reserved"));
        }
        if self.variables.contains_key(name) {
            return Err(self
                .scanner
                .error_at(self.scanner.position, format_args!("{} is declared twice", quoted(name))));
        }
        self.scanner.skip_word();
        Ok(name)
    }

    pub fn variable(&mut self) -> Parsed<Variable> {
        self.scanner.known_word("a declared name", |name| self.variables.get(name).cloned())
    }
}
