//! Structs in C, C++ and Rust that have the layout of a program's blocks.
//!
//! Blocks first become records whose fields cover every byte, so that a compiler has no padding of its own to add.

mod c;
mod names;
mod rust;

use rustc_hash::{FxHashMap, FxHashSet};

use self::names::Scope;
use super::{Block, Member, Numeric, Reflection, Scalar};

/// A language that bindings are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// C11.
    C,
    /// C++11.
    Cpp,
    /// Rust, with the `bytemuck` crate.
    Rust,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Element {
    Padding,
    Scalar(Scalar),
    Record(String),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Field {
    name: String,
    offset: u32,
    element: Element,
    /// Outermost first.
    lengths: Vec<u32>,
    /// What it is in GLSL.
    comment: String,
}

struct Record {
    name: String,
    comment: String,
    size: u32,
    fields: Vec<Field>,
    constants: Vec<(String, u32)>,
}

impl Reflection {
    /// Source code with a struct for each uniform block and storage block. Padding is explicit, and each offset and
    /// size is asserted at compile time. An unsized array has one element, as in the block's `data_size`.
    pub fn bindings(&self, language: Language) -> String {
        let mut builder =
            Builder { language, globals: Scope::new(language, []), known: FxHashMap::default(), records: Vec::new() };
        // Blocks take their names first, so that a struct never displaces one.
        let mut blocks = Vec::new();
        for (kind, list) in [("uniform", &self.uniform_blocks), ("storage", &self.storage_blocks)] {
            let mut seen = FxHashSet::default();
            for block in list.iter().filter(|block| seen.insert(block.declared_name())) {
                blocks.push((kind, builder.globals.unique(block.declared_name()), block));
            }
        }
        blocks.into_iter().for_each(|(kind, name, block)| builder.add_block(kind, name, block));
        match language {
            Language::C | Language::Cpp => c::Header { language, records: &builder.records }.to_string(),
            Language::Rust => rust::Module(&builder.records).to_string(),
        }
    }
}

struct Builder {
    language: Language,
    globals: Scope,
    /// One struct of GLSL needs a record for each layout that it is used in.
    known: FxHashMap<(String, Vec<Field>), String>,
    /// Each after those that it holds.
    records: Vec<Record>,
}

impl Builder {
    fn add_block(&mut self, kind: &str, name: String, block: &Block) {
        // In SPIR-V a block can end inside the padding of its last array.
        let size = block.members.last().map_or(0, |last| last.offset + last.size).max(block.data_size);
        let fields = self.fields(&block.members, size);
        let mut constants = vec![("BINDING", block.binding)];
        if let Some(tail) = block.members.last().filter(|member| member.is_unsized()) {
            constants.extend([("TAIL_OFFSET", tail.offset), ("TAIL_STRIDE", tail.dimensions[0].stride)]);
        }
        let constants = constants.into_iter().map(|(constant, value)| match self.language {
            Language::Rust => (constant.to_owned(), value),
            _ => (self.globals.unique(&format!("{}_{constant}", name.trim_end_matches('_'))), value),
        });
        let comment = format!("The {} {kind} block `{}`.", block.packing, block.name);
        self.records.push(Record { constants: constants.collect(), name, comment, size, fields });
    }

    fn fields(&mut self, members: &[Member], size: u32) -> Vec<Field> {
        let mut scope = Scope::new(self.language, members.iter().map(|member| member.name.as_str()));
        let (mut fields, mut end) = (Vec::new(), 0);
        for member in members {
            fields.extend(padding(end, member.offset, &mut scope));
            let (element, inner_lengths) = self.element(member);
            let lengths = member.dimensions.iter().map(|it| it.length.unwrap_or(1)).chain(inner_lengths).collect();
            let order = if member.numeric.is_some_and(|numeric| numeric.row_major) { "row_major " } else { "" };
            let (name, comment) = (scope.keep(&member.name), format!("{order}{}", member.full_type()));
            fields.push(Field { name, offset: member.offset, element, lengths, comment });
            end = member.offset + member.size;
        }
        fields.extend(padding(end, size, &mut scope));
        fields
    }

    /// What stands under the member's dimensions, and the dimensions that it adds.
    fn element(&mut self, member: &Member) -> (Element, Vec<u32>) {
        let size = member.element_size();
        let Some(Numeric { scalar, columns, rows, matrix_stride, row_major }) = member.numeric else {
            let fields = self.fields(&member.members, size);
            let comment = format!("The struct `{}`.", member.type_name);
            return (self.record(&member.type_name, comment, size, fields), Vec::new());
        };
        if columns > 1 {
            let vectors = if row_major { rows } else { columns };
            return (Element::Scalar(scalar), vec![vectors, matrix_stride / scalar.size()]);
        }
        let (element, lengths) = (Element::Scalar(scalar), Vec::from_iter((rows > 1).then_some(rows)));
        let Some(tail) = padding(rows * scalar.size(), size, &mut Scope::new(self.language, [])) else {
            return (element, lengths);
        };
        let value = Field { name: "value".to_owned(), offset: 0, element, lengths, comment: member.type_name.clone() };
        let comment = format!("An element of an array of `{}`.", member.type_name);
        (self.record(&format!("Padded_{}", member.type_name), comment, size, vec![value, tail]), Vec::new())
    }

    fn record(&mut self, name: &str, comment: String, size: u32, fields: Vec<Field>) -> Element {
        let name = self.known.entry((name.to_owned(), fields.clone())).or_insert_with(|| {
            let name = self.globals.unique(name);
            self.records.push(Record { name: name.clone(), comment, size, fields, constants: Vec::new() });
            name
        });
        Element::Record(name.clone())
    }
}

fn padding(offset: u32, end: u32, scope: &mut Scope) -> Option<Field> {
    (offset < end).then(|| Field {
        name: scope.unique(&format!("_pad{offset}")),
        offset,
        element: Element::Padding,
        lengths: vec![end - offset],
        comment: String::new(),
    })
}
