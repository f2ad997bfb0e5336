//! The operands of an instruction.

use super::opcode::{Form, Opcode};
use super::parse::{Parser, Variable};
use super::program::{Instruction, Register, Sampler, Selector, Shape, Source};
use super::scan::Parsed;
use super::{Binding, PARAMETERS, Target};
use crate::glsl::limits::TEXTURE_IMAGE_UNITS;
use std::array::from_fn;
use std::ops::{Range, RangeInclusive};

const TEXTURE_TARGETS: [(&str, Shape, bool); 8] = [
    ("1D", Shape::D1, false),
    ("2D", Shape::D2, false),
    ("3D", Shape::D3, false),
    ("CUBE", Shape::Cube, false),
    ("RECT", Shape::Rectangle, false),
    ("SHADOW1D", Shape::D1, true),
    ("SHADOW2D", Shape::D2, true),
    ("SHADOWRECT", Shape::Rectangle, true),
];

/// What the grammar allows beside an address register. Other drivers take more, and programs rely on it.
const PORTABLE_OFFSETS: RangeInclusive<i32> = -64..=63;

/// The components that up to four letters of one alphabet name.
fn components(target: Target, letters: &str) -> Option<Vec<usize>> {
    let alphabets = if target == Target::Vertex { &["xyzw"][..] } else { &["xyzw", "rgba"] };
    let in_alphabet = |alphabet: &&str| letters.chars().map(|letter| alphabet.find(letter)).collect();
    alphabets.iter().filter(|_| (1..=4).contains(&letters.len())).find_map(in_alphabet)
}

impl Parser<'_> {
    pub fn instruction(&mut self, opcode: &'static Opcode, saturates: bool) -> Parsed<Instruction> {
        let destination = match opcode.form {
            Form::Kill => None,
            Form::AddressLoad => Some((Register::Address(self.address()?), [true, false, false, false])),
            _ => Some(self.destination()?),
        };
        let count = if let Form::Vectors(count) | Form::Scalars(count) = opcode.form { count } else { 1 };
        let mut sources = Vec::with_capacity(count);
        for _ in 0..count {
            if destination.is_some() {
                self.scanner.expect(",")?;
            }
            sources.push(match opcode.form {
                Form::ExtendedSwizzle => self.extended_source()?,
                form => self.source(matches!(form, Form::Scalars(_) | Form::AddressLoad))?,
            });
        }
        let texture_unit = matches!(opcode.form, Form::Sample { .. }).then(|| self.texture()).transpose()?;
        Ok(Instruction { opcode, saturates, destination, sources, texture_unit })
    }

    fn address(&mut self) -> Parsed<usize> {
        let before = self.scanner;
        let Variable::Register(Register::Address(address)) = self.variable()? else {
            return Err(before.expected("an address register"));
        };
        self.scanner.member("`x`", &[("x", address)])
    }

    fn destination(&mut self) -> Parsed<(Register, [bool; 4])> {
        let (before, target) = (self.scanner, self.target);
        let register = match before.word() {
            "result" => Register::Output(self.output()?),
            _ => match self.variable() {
                Ok(Variable::Register(register @ (Register::Temporary(_) | Register::Output(_)))) => register,
                _ => return Err(before.expected("a temporary or a result")),
            },
        };
        if !self.scanner.eat(".") {
            return Ok((register, [true; 4]));
        }
        let in_order = |word| components(target, word).filter(|written| written.is_sorted_by(|one, next| one < next));
        let written = self.scanner.known_word("a write mask", in_order)?;
        Ok((register, from_fn(|component| written.contains(&component))))
    }

    fn source(&mut self, is_scalar: bool) -> Parsed<Source> {
        let (target, negated, register) = (self.target, [self.scanner.is_negated(); 4], self.readable()?);
        let chosen = if self.scanner.eat(".") {
            let fits = |chosen: &Vec<usize>| chosen.len() == 1 || chosen.len() == 4 && !is_scalar;
            let wanted = if is_scalar { "one component" } else { "one component or four" };
            self.scanner.known_word(wanted, |word| components(target, word).filter(fits))?
        } else if is_scalar {
            return Err(self.scanner.expected("a component, since the operand is a scalar"));
        } else {
            vec![0, 1, 2, 3]
        };
        Ok(Source { register, selectors: from_fn(|at| Selector::Component(chosen[at % chosen.len()])), negated })
    }

    fn extended_source(&mut self) -> Parsed<Source> {
        let mut source = Source { register: self.readable()?, selectors: [Selector::Zero; 4], negated: [false; 4] };
        let (target, mut letters) = (self.target, String::new());
        for at in 0..4 {
            self.scanner.expect(",")?;
            source.negated[at] = self.scanner.is_negated();
            source.selectors[at] =
                self.scanner.known_word("0, 1 or a component of the same set", |word| match word {
                    "0" => Some(Selector::Zero),
                    "1" => Some(Selector::One),
                    _ if word.len() == 1 => {
                        letters += word;
                        components(target, &letters)?.pop().map(Selector::Component)
                    }
                    _ => None,
                })?;
        }
        Ok(source)
    }

    fn readable(&mut self) -> Parsed<Register> {
        let before = self.scanner;
        if before.word() == self.attribute_prefix() {
            return self.attribute().map(Register::Attribute);
        }
        if ["program", "state"].contains(&before.word())
            || before.is_at_digit()
            || before.is_at(".")
            || before.is_at("{")
        {
            return self.single_parameter().map(Register::Parameter);
        }
        match self.variable()? {
            Variable::Array(array) => self.element(array),
            Variable::Register(Register::Output(_) | Register::Address(_)) => {
                Err(before.expected("an attribute, a parameter or a temporary"))
            }
            Variable::Register(register) => Ok(register),
        }
    }

    fn element(&mut self, array: Range<usize>) -> Parsed<Register> {
        self.scanner.expect("[")?;
        let register = if self.scanner.is_at_digit() || self.target == Target::Fragment {
            Register::Parameter(self.program.bindings[array.start + self.scanner.integer(array.len() as u32)?])
        } else {
            self.relative_element(array)?
        };
        self.scanner.expect("]").map(|()| register)
    }

    fn relative_element(&mut self, array: Range<usize>) -> Parsed<Register> {
        let (start, address) = (self.scanner.position, self.address()?);
        let offset = if self.scanner.eat("+") {
            self.scanner.integer(PARAMETERS)? as i32
        } else if self.scanner.eat("-") {
            -(self.scanner.integer(PARAMETERS + 1)? as i32)
        } else {
            0
        };
        if !PORTABLE_OFFSETS.contains(&offset) && self.program.warning.is_none() {
            let cause = format_args!("warning: the offset {offset} is outside {PORTABLE_OFFSETS:?}, and not portable");
            self.program.warning = Some(self.scanner.error_at(start, cause).message);
        }
        if self.program.relative_arrays.insert(array.start, array.end).is_none() {
            let mut state =
                self.program.bindings[array.clone()].iter().filter(|it| !matches!(it, Binding::Constant(_)));
            if !state.all(|&binding| self.relative_state.insert(binding)) {
                return Err(self.scanner.error_at(start, "arrays with relative addressing bind the same state twice"));
            }
        }
        Ok(Register::Relative { array, address, offset })
    }

    fn texture(&mut self) -> Parsed<usize> {
        self.scanner.expect(",")?;
        self.scanner.known_word("`texture`", |word| (word == "texture").then_some(()))?;
        let unit = self.scanner.optional_index(TEXTURE_IMAGE_UNITS)?;
        self.scanner.expect(",")?;
        let start = self.scanner.position;
        let (_, shape, compares) = self
            .scanner
            .known_word("a texture target", |word| TEXTURE_TARGETS.into_iter().find(|row| row.0 == word))?;
        if compares && !self.program.options.shadow {
            return Err(self.scanner.error_at(start, "a shadow target needs `OPTION ARB_fragment_program_shadow`"));
        }
        let sampler = Sampler { shape, compares };
        if *self.program.samplers.entry(unit).or_insert(sampler) != sampler {
            return Err(self.scanner.error_at(start, format_args!("texture unit {unit} is used with two targets")));
        }
        Ok(unit)
    }
}
