//! `glassbox layout`.

use std::path::PathBuf;

use glassbox::{Block, Member, Reflection, Region};

use super::terminal::{self, nonzero};
use super::{Outcome, input, svg};

#[derive(clap::Args)]
pub struct Arguments {
    /// Also draw the byte maps in this file; with -, print only the drawing
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    program: input::Program,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let program = arguments.program.reflect()?;
    let blocks = declared_blocks(&program);
    if let Some(path) = &arguments.svg {
        terminal::write(path, &svg::drawing(&blocks))?;
        if path == "-" {
            return Ok(());
        }
    }
    let maps: Vec<_> = blocks.iter().map(|&(keyword, block)| byte_map(keyword, block)).collect();
    terminal::print(if maps.is_empty() { "The program has no blocks.\n".to_owned() } else { maps.join("\n") })
}

/// Each block with the keyword that declares it. An array of blocks counts once.
pub fn declared_blocks(program: &Reflection) -> Vec<(&'static str, &Block)> {
    let uniform = program.uniform_blocks.iter().map(|block| ("uniform", block));
    let mut blocks: Vec<_> = uniform.chain(program.storage_blocks.iter().map(|block| ("buffer", block))).collect();
    blocks.dedup_by_key(|&mut (keyword, block)| (keyword, block.declared_name()));
    blocks
}

pub fn summary(block: &Block) -> String {
    format!("{}, binding {}, {} bytes, {} of padding", block.packing, block.binding, block.data_size, block.padding())
}

fn byte_map(keyword: &str, block: &Block) -> String {
    let rows: Vec<_> = block.byte_map().iter().map(row).collect();
    terminal::heading(&format!("{keyword} {}: {}", block.declared_name(), summary(block)))
        + &terminal::table(["offset", "size", "member", "type", "stride", "matrix stride", "padding"], &rows)
        + &advice(block)
}

fn row(region: &Region<'_>) -> [String; 7] {
    let cell = |text: fn(&Member) -> String| region.member.map_or(String::new(), text);
    [
        region.offset.to_string(),
        region.size.to_string(),
        "  ".repeat(region.depth as usize) + region.member.map_or("(padding)", |member| &member.name),
        cell(|it| {
            if it.numeric.is_some_and(|it| it.row_major) { "row_major " } else { "" }.to_owned() + &it.full_type()
        }),
        cell(|it| nonzero(it.dimensions.first().map_or(0, |dimension| dimension.stride))),
        cell(|it| nonzero(it.numeric.map_or(0, |numeric| numeric.matrix_stride))),
        nonzero(region.member.map_or(region.size, Member::padding)),
    ]
}

fn advice(block: &Block) -> String {
    let order = block.best_order();
    let (size, saved) = (order.data_size, block.data_size.saturating_sub(order.data_size));
    let names = order.members.iter().map(|&index| block.members[index].name.as_str()).collect::<Vec<_>>().join(", ");
    match (saved, order.is_least) {
        (0, true) => "  No order is smaller.\n".to_owned(),
        (0, false) => "  No smaller order was found.\n".to_owned(),
        _ if order.members.is_sorted() => format!("  Without `offset` and `align`: {size} bytes, {saved} saved.\n"),
        (_, true) => format!("  Best order: {names} ({size} bytes, {saved} saved).\n"),
        (_, false) => format!("  Best order found: {names} ({size} bytes, {saved} saved).\n"),
    }
}
