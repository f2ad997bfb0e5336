//! Writes the type of each row of `icd/commands/`, and the handler that makes its arguments from the application's.

use super::commands::{Command, Commands};
use super::registry::Parameter;
use super::table::Extent;
use super::types::{element_type, result_type};

/// The type in which a row gets a parameter. It does not get the pointer for its answer.
fn row_type(parameter: &Parameter, extent: Option<Extent>) -> Option<String> {
    let element = element_type(parameter);
    Some(match extent {
        None => element.to_owned(),
        Some(Extent::Answer) => return None,
        Some(Extent::Address) => "usize".to_owned(),
        Some(Extent::Kept(_)) => "crate::exec::buffer::KeptRoom".to_owned(),
        Some(Extent::Text) => "Text<'call>".to_owned(),
        Some(Extent::CountedText(_)) => "CountedText<'call>".to_owned(),
        Some(Extent::Texts(..)) => "Texts<'call>".to_owned(),
        Some(_) if parameter.is_const() => format!("In<'call, {element}>"),
        Some(_) => format!("Out<'call, {element}>"),
    })
}

fn answer_place(command: &Command) -> Option<usize> {
    command.extents.iter().position(|&extent| extent == Some(Extent::Answer))
}

fn implemented<'a>(commands: &'a Commands) -> impl Iterator<Item = &'a Command<'a>> {
    commands.values().filter(|command| command.row.implemented)
}

pub fn signatures(commands: &Commands) -> String {
    let (mut parameters, mut results, mut answers) = (String::new(), String::new(), String::new());
    for command @ Command { name, prototype, .. } in implemented(commands) {
        let own = prototype.parameters.iter().zip(&command.extents).filter_map(|(it, &extent)| row_type(it, extent));
        let types = command.row.draws.then(|| "ClientArrays<'call>".to_owned()).into_iter().chain(own);
        let types: String = types.map(|ty| ty + ", ").collect();
        parameters += &format!("pub type {name}<'call> = (&'call mut Context, {types});\n");
        match answer_place(command) {
            Some(place) => answers += &format!("pub type {name} = {};\n", element_type(&prototype.parameters[place])),
            None => results += &format!("pub type {name} = GlResult<{}>;\n", result_type(prototype)),
        }
    }
    format!(
        "pub mod parameters {{ use super::*;\n{parameters}}}\npub mod results {{ use super::*;\n{results}}}\n\
         pub mod answers {{ use super::Void;\n{answers}}}\n"
    )
}

/// An `icd::extent::Length`.
pub fn length(command: &Command, extent: Extent) -> String {
    match extent {
        Extent::Count(count) => format!("Length::Count({count})"),
        Extent::Times(parameter, factor) => format!("Length::Times({}, {factor})", command.place(parameter)),
        _ if extent.is_measured() => "Length::Measured".to_owned(),
        _ => panic!("{} cannot keep {extent:?} in a display list", command.name),
    }
}

fn argument(command: &Command, place: usize) -> Option<String> {
    let word = |parameter| format!("arguments.word({})", command.place(parameter));
    let (parameter, own) = (&command.prototype.parameters[place], format!("arguments.word({place})"));
    Some(match command.extents[place] {
        None if parameter.is_function() => format!("debug_procedure({own})"),
        None | Some(Extent::Address) => format!("Word::from_word({own})"),
        Some(Extent::Answer) => return None,
        Some(Extent::Kept(count)) => {
            format!("crate::exec::buffer::KeptRoom::new(pointer({own}), {} as i32)", word(count))
        }
        Some(Extent::Text) => format!("Text::new(pointer({own}))"),
        Some(Extent::CountedText(length)) => format!("CountedText::new(pointer({own}), {} as i32)", word(length)),
        Some(Extent::Texts(count, lengths)) => {
            let lengths = lengths.map_or("0".to_owned(), word);
            format!("Texts::new(pointer({own}), {} as i64, pointer({lengths}))", word(count))
        }
        Some(extent) => {
            let constructor = if parameter.is_const() { "In::new" } else { "Out::new" };
            format!("{constructor}(pointer({own}), arguments.length({}))", length(command, extent))
        }
    })
}

/// A `dispatch::Handler`.
fn handler(command: &Command) -> String {
    let own = (0..command.extents.len()).filter_map(|place| argument(command, place));
    let arguments = command.row.draws.then(|| "ClientArrays::new()".to_owned()).into_iter().chain(own);
    let arguments: String = arguments.map(|argument| argument + ", ").collect();
    let result = match answer_place(command) {
        Some(place) => format!("and_then(|values| give_answer(pointer(arguments.word({place})), values)).map(|()| 0)"),
        None => "map(Word::to_word)".to_owned(),
    };
    let (name, inline) = (command.name, if command.row.is_query { "#[inline(always)]" } else { "" });
    format!(
        "{inline} pub unsafe fn {name}(gl: &mut Context, arguments: &Arguments) -> GlResult<u64> {{\n\
         // SAFETY: by the contract of `Handler`, each pointer has the extent that the table gives it.\n\
         unsafe {{ commands::{name}((gl, {arguments})).{result} }} }}\n"
    )
}

pub fn handlers(commands: &Commands) -> String {
    let handlers: String = implemented(commands).map(handler).collect();
    format!(
        "#[allow(non_snake_case, unused_unsafe, unused_variables, reason = \"all are alike, and named as in C\")]\n\
         mod handlers {{ use super::*;\n{handlers}}}\n"
    )
}
