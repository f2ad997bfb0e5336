//! Byte maps as a drawing: sixteen bytes to a row, a colour for each member, and hatching for padding.

use glassbox::{Block, Member};

use super::layout::summary;

const ROW_BYTES: u32 = 16;
const BYTE_WIDTH: u32 = 20;
const ROW_HEIGHT: u32 = 24;
/// Room for the offsets.
const GUTTER: u32 = 52;
const PANEL_WIDTH: u32 = GUTTER + ROW_BYTES * BYTE_WIDTH + 16;
const TITLE_HEIGHT: u32 = 56;
const MOST_COLUMNS: usize = 3;
/// Of a longer array, only the first element and the last are drawn.
const MOST_ELEMENTS: u32 = 4;
const COLOURS: [&str; 6] = ["#a5d8ff", "#b2f2bb", "#ffec99", "#d0bfff", "#ffd8a8", "#99e9f2"];

const DEFINITIONS: &str = r##"<defs><pattern id="padding" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="6" height="6" fill="#fff5f5"/><rect width="2" height="6" fill="#ffc9c9"/></pattern></defs>
<rect width="100%" height="100%" fill="#fff"/>
"##;

/// A run of bytes that hold values, or the elements that are left out.
struct Piece {
    offset: u32,
    size: u32,
    label: String,
    /// `None` for elements that are left out.
    colour: Option<&'static str>,
}

pub fn drawing(blocks: &[(&str, &Block)]) -> String {
    let mut heights = vec![0; blocks.len().clamp(1, MOST_COLUMNS)];
    let mut body = String::new();
    for &(keyword, block) in blocks {
        let column = (0..heights.len()).min_by_key(|&column| heights[column]).unwrap_or(0);
        let (content, height) = panel(keyword, block);
        let (x, y) = (column as u32 * PANEL_WIDTH, heights[column]);
        body += &format!("<g transform=\"translate({x} {y})\">\n{content}</g>\n");
        heights[column] += height;
    }
    let (width, height) = (heights.len() as u32 * PANEL_WIDTH, heights.iter().max().unwrap_or(&0) + 16);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"ui-monospace, Menlo, Consolas, monospace\" font-size=\"11\" fill=\"#212529\">\n\
         {DEFINITIONS}{body}</svg>\n"
    )
}

fn panel(keyword: &str, block: &Block) -> (String, u32) {
    let mut pieces = Vec::new();
    for (member, colour) in block.members.iter().zip(COLOURS.into_iter().cycle()) {
        add_pieces(member, 0, member.offset, member.name.clone(), colour, &mut pieces);
    }
    let title = fit(&format!("{keyword} {}", block.declared_name()), ROW_BYTES * BYTE_WIDTH * 11 / 14);
    let mut content = format!(
        "<text x=\"{GUTTER}\" y=\"28\" font-size=\"14\" font-weight=\"bold\">{title}</text>\n\
         <text x=\"{GUTTER}\" y=\"46\" fill=\"#495057\">{}</text>\n",
        summary(block)
    );
    let (mut start, mut y, mut rest) = (0, TITLE_HEIGHT, pieces.as_slice());
    while start < block.data_size {
        rest = &rest[rest.partition_point(|piece| piece.offset + piece.size <= start)..];
        let in_row = &rest[..rest.partition_point(|piece| piece.offset < start + ROW_BYTES)];
        content += &row(start, y, in_row);
        // Whole rows of one gap, or of elements that are left out, are drawn as one.
        let same_until = match in_row {
            [] => rest.first().map_or(block.data_size, |next| next.offset),
            [only] if only.offset <= start => only.colour.map_or(only.offset + only.size, |_| 0),
            _ => 0,
        };
        start = (start + ROW_BYTES).max(same_until - same_until % ROW_BYTES);
        y += ROW_HEIGHT;
    }
    (content, y)
}

fn row(start: u32, y: u32, pieces: &[Piece]) -> String {
    let rectangle = |x: u32, width: u32, fill: &str, title: &str| {
        format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{ROW_HEIGHT}\" fill=\"{fill}\" stroke=\"#fff\" \
             stroke-width=\"2\"><title>{title}</title></rect>\n"
        )
    };
    let baseline = y + 16;
    let mut content =
        format!("<text x=\"{}\" y=\"{baseline}\" text-anchor=\"end\" fill=\"#495057\">{start}</text>\n", GUTTER - 6);
    content += &rectangle(GUTTER, ROW_BYTES * BYTE_WIDTH, "url(#padding)", "padding");
    for piece in pieces {
        let (from, to) = (piece.offset.max(start), (piece.offset + piece.size).min(start + ROW_BYTES));
        let (x, width) = (GUTTER + (from - start) * BYTE_WIDTH, (to - from) * BYTE_WIDTH);
        let title = format!("{}: {} bytes at {}", piece.label, piece.size, piece.offset);
        content += &rectangle(x, width, piece.colour.unwrap_or("#e9ecef"), &title);
        content += &format!("<text x=\"{}\" y=\"{baseline}\">{}</text>\n", x + 4, fit(&piece.label, width - 6));
    }
    content
}

/// Keeps the end of a name that is too wide. GLSL's names are ASCII, and hold nothing that XML would escape.
fn fit(label: &str, width: u32) -> String {
    let room = width as usize * 3 / 20;
    if label.len() <= room { label.to_owned() } else { format!("…{}", &label[label.len() + 1 - room..]) }
}

/// `level` counts the dimensions that `label` already has subscripts for.
fn add_pieces(member: &Member, level: usize, offset: u32, label: String, colour: &'static str, out: &mut Vec<Piece>) {
    if let Some(dimension) = member.dimensions.get(level) {
        let (last, stride) = (dimension.length.unwrap_or(1) - 1, dimension.stride);
        let element = |index: u32, out: &mut Vec<Piece>| {
            add_pieces(member, level + 1, offset + index * stride, format!("{label}[{index}]"), colour, out);
        };
        if last < MOST_ELEMENTS {
            return (0..=last).for_each(|index| element(index, out));
        }
        element(0, out);
        let skipped = format!("{label}[1] to [{}]", last - 1);
        out.push(Piece { offset: offset + stride, size: (last - 1) * stride, label: skipped, colour: None });
        return element(last, out);
    }
    let Some(numeric) = member.numeric else {
        for field in &member.members {
            add_pieces(field, 0, offset + field.offset, format!("{label}.{}", field.name), colour, out);
        }
        return;
    };
    let (vectors, components, word) = if numeric.row_major {
        (numeric.rows, numeric.columns, "row")
    } else {
        (numeric.columns, numeric.rows, "column")
    };
    out.extend((0..vectors).map(|index| Piece {
        offset: offset + index * numeric.matrix_stride,
        size: components * numeric.scalar.size(),
        label: if vectors > 1 { format!("{label} {word} {index}") } else { label.clone() },
        colour: Some(colour),
    }));
}
