//! Writes the exported GL functions, and the table of their traits.

use super::commands::{Command, Commands};
use super::handlers::{handlers, length};
use super::link_only::missing_function;
use super::registry::Registry;
use super::table::{Extent, Failure, Listing};
use super::types::{element_type, exported_type, result_type};
use std::collections::BTreeMap;

/// The room in `icd::entry_points::Command::copied`.
const MOST_COPIED: usize = 2;

/// Every name that has a row or is an alias, with the command that serves it.
pub fn exports<'a>(registry: &'a Registry, commands: &'a Commands) -> BTreeMap<&'a str, &'a Command<'a>> {
    let served = |name: &'a String| {
        let target = || commands.get(registry.commands[name].alias_of.as_deref()?);
        Some((name.as_str(), commands.get(name.as_str()).or_else(target)?))
    };
    registry.commands.keys().filter_map(served).collect()
}

fn failure_value(failure: Failure) -> &'static str {
    match failure {
        Failure::Zero => "0",
        Failure::MinusOne => "-1",
        Failure::InvalidIndex => "crate::gl::enums::GL_INVALID_INDEX",
        Failure::WaitFailed => "crate::gl::enums::GL_WAIT_FAILED",
    }
}

fn function(index: usize, name: &str, command: &Command) -> String {
    if !command.row.implemented {
        return missing_function(name);
    }
    let each = command.prototype.parameters.iter().enumerate();
    let parameters: String = each.clone().map(|(place, it)| format!("a{place}: {}, ", exported_type(it))).collect();
    let words: String = each.map(|(place, _)| format!("a{place}.to_word(), ")).collect();
    let dispatch = if command.row.is_query { "query" } else { "call" };
    let (arrow, failure) = match result_type(command.prototype) {
        "()" => (String::new(), "()"),
        result => (format!("-> {result}"), failure_value(command.row.failure)),
    };
    // An exception from the application's debug callback passes through.
    format!(
        "#[unsafe(no_mangle)] unsafe extern \"C-unwind\" fn {name}({parameters}) {arrow} {{\n\
         // SAFETY: these are the application's arguments to this command.\n\
         unsafe {{ {dispatch}(&[{words}], {index}, handlers::{}) }}.map_or({failure}, Word::from_word) }}\n",
        command.name
    )
}

/// An `Option<icd::extent::Measure>`.
fn measure(command: &Command) -> String {
    let mut pointers = command.extents.iter().zip(&command.prototype.parameters);
    let Some((Some(extent), pointer)) = pointers.find(|(extent, _)| extent.is_some_and(Extent::is_measured)) else {
        return "None".to_owned();
    };
    let at = |parameter| command.place(parameter);
    let direction = if pointer.is_const() { "Direction::Unpack" } else { "Direction::Pack" };
    let sizes = |axes: u8| {
        let places = ["width", "height", "depth"][..axes.into()].iter().map(|axis| at(axis));
        assert!(places.eq(at("width")..at("width") + usize::from(axes)), "the sizes of {} are apart", command.name);
        format!("Sizes {{ first: {}, axes: {axes} }}", at("width"))
    };
    let pixel_type = || format!("[{}, {}]", at("format"), at("type"));
    let measure = match *extent {
        Extent::Values(parameter, family) => format!("Values({}, Family::{family:?})", at(parameter)),
        Extent::ListNames => format!("ListNames {{ count: {}, kind: {} }}", at("n"), at("type")),
        Extent::Pixel => format!("Pixel({})", pixel_type()),
        Extent::Pixels(axes) => format!("Pixels({direction}, {}, {})", sizes(axes), pixel_type()),
        Extent::Blocks(axes, format) => {
            format!("Blocks {{ sizes: {}, format: {}, bytes: {} }}", sizes(axes), at(format), at("imageSize"))
        }
        Extent::Bitmap => format!("Bitmap({})", sizes(2)),
        Extent::Stipple => format!("Stipple({direction})"),
        Extent::ControlPoints(1) => format!("ControlPoints({}, {}, None)", at("target"), at("stride")),
        Extent::ControlPoints(_) => {
            format!("ControlPoints({}, {}, Some({}))", at("target"), at("ustride"), at("vstride"))
        }
        Extent::NewPixelMap => format!("NewPixelMap({}, {})", at("map"), at("mapsize")),
        Extent::PixelMap => format!("PixelMap({})", at("map")),
        Extent::TextureImage => format!("TextureImage([{}, {}], Some({}))", at("target"), at("level"), pixel_type()),
        Extent::CompressedTextureImage => format!("TextureImage([{}, {}], None)", at("target"), at("level")),
        _ => unreachable!("{extent:?} is not measured"),
    };
    format!("Some(Measure::{measure})")
}

/// The pointers whose memory a display list copies, as `icd::listing::Copied`s.
fn copied(command: &Command) -> String {
    let is_listed = matches!(command.row.listing, Listing::Listed | Listing::ListedUnlessProxy);
    let pointers = command.extents.iter().enumerate().filter_map(|(place, &extent)| Some((place, extent?)));
    let copy = |(place, extent): (usize, Extent)| {
        let (element, length) = (element_type(&command.prototype.parameters[place]), length(command, extent));
        format!("Some(Copied {{ place: {place}, element_bytes: size_of::<{element}>() as u8, length: {length} }})")
    };
    let mut copies = Vec::from_iter(pointers.filter(|_| is_listed).map(copy));
    copies.resize(copies.len().max(MOST_COPIED), "None".to_owned());
    copies.join(", ")
}

fn first_version(registry: &Registry, command: &str) -> Option<String> {
    let origins = registry.origins.get(command)?;
    let (api, (major, minor)) = origins.desktop.map(|first| ("GL", first)).or(origins.es.map(|first| ("ES", first)))?;
    Some(format!("{api} {major}.{minor}"))
}

pub fn functions(registry: &Registry, commands: &Commands) -> String {
    let exports = exports(registry, commands);
    let [mut functions, mut names, mut traits, mut addresses] = [const { String::new() }; 4];
    for (index, (&name, &command)) in exports.iter().enumerate() {
        functions += &function(index, name, command);
        traits += &format!(
            "Command {{ name: {:?}, #[cfg(test)] implemented: {}, #[cfg(test)] version: {:?}, legacy: {}, \
             inside_begin_end: {}, listing: Listing::{:?}, measure: {}, copied: [{}] }},\n",
            (names.len(), name.len()),
            command.row.implemented,
            first_version(registry, name),
            registry.legacy_commands.contains(command.name),
            command.row.inside_begin_end,
            command.row.listing,
            measure(command),
            copied(command),
        );
        names += name;
        addresses += &format!("Address({name} as _),\n");
    }
    let is_implemented = |name: &str| exports.get(name).is_some_and(|command| command.row.implemented);
    let lacking = Vec::from_iter(registry.extension_commands.iter().filter(|row| !is_implemented(&row.1)));
    let (handlers, count) = (handlers(commands), exports.len());
    format!(
        "{handlers}{functions}static NAMES: &str = {names:?};\npub static COMMANDS: [Command; {count}] = [\n{traits}];\n\
         static ADDRESSES: [Address; {count}] = [\n{addresses}];\n\
         #[cfg(test)] pub static LACKING: &[(&str, &str, Option<&str>)] = &{lacking:?};\n"
    )
}
