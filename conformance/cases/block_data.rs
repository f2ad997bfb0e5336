//! Shaders find the members of random blocks at the offsets and strides that the queries report.
//!
//! Nothing here knows a layout rule: every position in a buffer comes from a query.

use super::dispatches::*;
use super::prelude::*;

const SEEDS: u64 = 40;
/// Fills the words that belong to no member.
const PADDING: i32 = 0x7777_7777;

pub fn cases() -> Vec<Case> {
    cases![Core: uniform_blocks_are_read, storage_blocks_are_read, storage_blocks_are_written]
}

#[derive(Clone)]
enum Type {
    Basic { scalar: &'static str, columns: usize, rows: usize },
    Array(Box<Type>, usize),
    Struct(String, Vec<Type>),
}

impl Type {
    /// Adds the definitions that it needs to `structs`.
    fn random(choices: &mut Choices, depth: usize, structs: &mut String) -> Self {
        match choices.below(if depth == 0 { 1 } else { 4 }) {
            2 => Self::Array(Box::new(Self::random(choices, depth - 1, structs)), 1 + choices.below(3)),
            3 => {
                let fields: Vec<_> =
                    (0..=choices.below(3)).map(|_| Self::random(choices, depth - 1, structs)).collect();
                let name = format!("S{}", structs.len());
                let body: String = fields.iter().enumerate().map(|(at, ty)| format!("{} f{at}; ", ty.text())).collect();
                *structs += &format!("struct {name} {{ {body}}};\n");
                Self::Struct(name, fields)
            }
            _ if choices.one_in(3) => {
                let scalar = choices.among(&["float", "double"]);
                Self::Basic { scalar, columns: 2 + choices.below(3), rows: 2 + choices.below(3) }
            }
            _ => {
                let scalar = choices.among(&["float", "double", "int", "uint", "bool"]);
                Self::Basic { scalar, columns: 1, rows: 1 + choices.below(4) }
            }
        }
    }

    fn text(&self) -> String {
        match *self {
            Self::Basic { scalar, rows: 1, .. } => scalar.into(),
            Self::Basic { scalar, columns, rows } => {
                let prefix = if scalar == "float" { "" } else { &scalar[..1] };
                if columns == 1 { format!("{prefix}vec{rows}") } else { format!("{prefix}mat{columns}x{rows}") }
            }
            Self::Array(ref element, len) => {
                let mut text = element.text();
                text.insert_str(text.find('[').unwrap_or(text.len()), &format!("[{len}]"));
                text
            }
            Self::Struct(ref name, _) => name.clone(),
        }
    }
}

/// One scalar of a block.
#[derive(Clone, Default)]
struct Scalar {
    kind: &'static str,
    /// How a shader names it within its member, with some indices that are not constant.
    path: String,
    member: usize,
    /// The resource that holds it, and its position there.
    resource: String,
    top_element: usize,
    element: usize,
    column: usize,
    row: usize,
}

struct Block {
    is_storage: bool,
    declaration: String,
    members: Vec<Type>,
    scalars: Vec<Scalar>,
    choices: Choices,
}

impl Block {
    fn random(seed: u64, is_storage: bool) -> Self {
        const ORDERS: [&str; 3] = ["", "layout(row_major) ", "layout(column_major) "];
        let (mut choices, mut structs) = (Choices(seed), String::new());
        let members: Vec<_> = (0..=choices.below(5)).map(|_| Type::random(&mut choices, 3, &mut structs)).collect();
        let member = |(at, ty): (usize, &Type)| format!("  {}{} m{at};\n", choices.among(&ORDERS), ty.text());
        let body: String = members.iter().enumerate().map(member).collect();
        let packing = choices.among(&["std140", "shared", "packed", "std430"][..3 + usize::from(is_storage)]);
        let (order, kind) = (choices.among(&ORDERS), if is_storage { "buffer" } else { "uniform" });
        let declaration =
            format!("uniform int zero;\n{structs}{order}layout({packing}, binding = 1) {kind} Data {{\n{body}}};");
        let mut block = Self { is_storage, declaration, members: members.clone(), scalars: Vec::new(), choices };
        for (member, ty) in members.iter().enumerate() {
            block.flatten(ty, Scalar { member, resource: format!("m{member}"), ..Scalar::default() });
        }
        block
    }

    fn subscript(&mut self, index: usize) -> String {
        if self.choices.one_in(4) { format!("[zero + {index}]") } else { format!("[{index}]") }
    }

    fn flatten(&mut self, ty: &Type, at: Scalar) {
        match *ty {
            Type::Basic { scalar, columns, rows } => {
                for (column, row) in (0..columns).flat_map(|column| (0..rows).map(move |row| (column, row))) {
                    let indices = [(columns, column), (rows, row)].into_iter().filter(|&(len, _)| len > 1);
                    let path = indices.fold(at.path.clone(), |path, (_, index)| path + &self.subscript(index));
                    self.scalars.push(Scalar { kind: scalar, path, column, row, ..at.clone() });
                }
            }
            Type::Array(ref element, len) => {
                for index in 0..len {
                    let mut next = Scalar { path: at.path.clone() + &self.subscript(index), ..at.clone() };
                    match **element {
                        Type::Basic { .. } => next.element = index,
                        // Only the first element of a storage block's member is listed (GL 4.6 §7.3.1.1).
                        _ if self.is_storage && at.path.is_empty() => {
                            (next.top_element, next.resource) = (index, next.resource + "[0]");
                        }
                        _ => next.resource += &format!("[{index}]"),
                    }
                    self.flatten(element, next);
                }
            }
            Type::Struct(_, ref fields) => {
                for (index, field) in fields.iter().enumerate() {
                    let [path, resource] = [&at.path, &at.resource].map(|name| format!("{name}.f{index}"));
                    self.flatten(field, Scalar { path, resource, ..at.clone() });
                }
            }
        }
    }

    /// Each scalar with a value that its neighbours do not have.
    fn values(&self) -> impl Iterator<Item = (&Scalar, i32)> {
        let value = |scalar: &Scalar, at: i32| if scalar.kind == "bool" { at % 2 } else { at };
        self.scalars.iter().zip(1..).map(move |(scalar, at)| (scalar, value(scalar, at)))
    }

    /// The buffer in which every scalar has its value, by the program's own account.
    fn contents(&self, program: u32) -> Vec<i32> {
        let [blocks, variables] = if self.is_storage {
            [GL_SHADER_STORAGE_BLOCK, GL_BUFFER_VARIABLE]
        } else {
            [GL_UNIFORM_BLOCK, GL_UNIFORM]
        };
        let mut words = vec![PADDING; property(program, blocks, "Data", GL_BUFFER_DATA_SIZE) / 4];
        for (scalar, value) in self.values() {
            let ask = |name| property(program, variables, &scalar.resource, name);
            let bits = match scalar.kind {
                "float" => vec![(value as f32).to_bits() as i32],
                "double" => vec![0, (f64::from(value).to_bits() >> 32) as i32],
                _ => vec![value],
            };
            let (major, minor) =
                if ask(GL_IS_ROW_MAJOR) == 1 { (scalar.row, scalar.column) } else { (scalar.column, scalar.row) };
            let top = if self.is_storage { scalar.top_element * ask(GL_TOP_LEVEL_ARRAY_STRIDE) } else { 0 };
            let bytes = top + ask(GL_OFFSET) + scalar.element * ask(GL_ARRAY_STRIDE) + major * ask(GL_MATRIX_STRIDE);
            words[bytes / 4 + minor * bits.len()..][..bits.len()].copy_from_slice(&bits);
        }
        words
    }

    /// A shader with a statement for each scalar, given its name and value. It reaches some members through a whole
    /// copy, made before or stored after.
    fn shader(&mut self, writes: bool, statement: impl Fn(usize, &str, &Scalar, i32) -> String) -> String {
        let is_copied: Vec<bool> = self.members.iter().map(|_| self.choices.one_in(3)).collect();
        let (mut before, mut after) = (String::new(), String::new());
        for (at, ty) in self.members.iter().enumerate().filter(|&(at, _)| is_copied[at]) {
            before +=
                &format!("{} copy_of_m{at}{};\n", ty.text(), if writes { "".into() } else { format!(" = m{at}") });
            after += &if writes { format!("m{at} = copy_of_m{at};\n") } else { String::new() };
        }
        let line = |(at, (scalar, value)): (usize, (&Scalar, i32))| {
            let prefix = if is_copied[scalar.member] { "copy_of_" } else { "" };
            statement(at, &format!("{prefix}m{}{}", scalar.member, scalar.path), scalar, value)
        };
        let body: String = self.values().enumerate().map(line).collect();
        format!("{}\nlayout(local_size_x = 1) in;\nvoid main() {{\n{before}{body}{after}}}", self.declaration)
    }
}

fn property(program: u32, interface: u32, resource: &str, name: u32) -> usize {
    let index = glGetProgramResourceIndex(program, interface, &c_string(resource));
    assert_ne!(index, GL_INVALID_INDEX, "`{resource}` is not listed");
    written::<1>(|out| glGetProgramResourceiv(program, interface, index, 1, &name, 1, NULL, out))[0] as usize
}

fn check_reads(target: u32) {
    for seed in 0..SEEDS {
        let mut block = Block::random(seed, target == GL_SHADER_STORAGE_BUFFER);
        let source = block.shader(false, |at, name, _, _| format!("results[{at}] = int({name});\n"));
        bound_buffer(target, 1, &block.contents(use_compute(&source)));
        let expected: Vec<i32> = block.values().map(|(_, value)| value).collect();
        assert_eq!(results_of(expected.len(), || glDispatchCompute(1, 1, 1)), expected, "seed {seed}:\n{source}");
    }
}

fn uniform_blocks_are_read() {
    check_reads(GL_UNIFORM_BUFFER);
}

fn storage_blocks_are_read() {
    check_reads(GL_SHADER_STORAGE_BUFFER);
}

fn storage_blocks_are_written() {
    for seed in 1000..1000 + SEEDS {
        let mut block = Block::random(seed, true);
        let source = block.shader(true, |_, name, scalar, value| format!("{name} = {}({value});\n", scalar.kind));
        let expected = block.contents(use_compute(&source));
        let buffer = bound_buffer(GL_SHADER_STORAGE_BUFFER, 1, &vec![PADDING; expected.len()]);
        glDispatchCompute(1, 1, 1);
        assert_eq!(words_of(buffer, expected.len()), expected, "seed {seed}:\n{source}");
    }
}
