//! Builds HTML. Markup can only be a constant of the program; all other text is escaped.

use std::fmt::{Display, Write};

#[derive(Default)]
pub struct Html(String);

/// Appends constant markup, with escaped text at each `{}`: `put!(html, "<b>{}</b>", name)`.
macro_rules! put {
    ($html:expr, $markup:literal $(, $text:expr)* $(,)?) => { $html.fill($markup, &[$(&$text),*]) };
}
pub(super) use put;

impl Html {
    pub fn finish(self) -> String {
        self.0
    }

    pub fn constant(&mut self, markup: &'static str) {
        self.0.push_str(markup);
    }

    pub fn fill(&mut self, markup: &'static str, texts: &[&dyn Display]) {
        debug_assert_eq!(markup.matches("{}").count(), texts.len(), "{markup}");
        for (index, piece) in markup.split("{}").enumerate() {
            self.0.push_str(piece);
            if let Some(text) = texts.get(index) {
                let _ = write!(Escaper(&mut self.0), "{text}");
            }
        }
    }

    /// A table under a heading, without its empty columns. With no rows there is nothing.
    pub fn table<const N: usize>(&mut self, title: &str, heads: [&str; N], rows: impl Iterator<Item = [String; N]>) {
        let rows = Vec::from_iter(rows);
        if rows.is_empty() {
            return;
        }
        if !title.is_empty() {
            put!(self, "<h3>{}</h3>", title);
        }
        let columns = Vec::from_iter((0..N).filter(|&column| rows.iter().any(|row| !row[column].is_empty())));
        put!(self, "<div class=scroll><table class=facts><tr>");
        columns.iter().for_each(|&column| put!(self, "<th>{}</th>", heads[column]));
        for row in &rows {
            put!(self, "</tr>\n<tr>");
            columns.iter().for_each(|&column| put!(self, "<td>{}</td>", row[column]));
        }
        put!(self, "</tr></table></div>\n");
    }
}

struct Escaper<'a>(&'a mut String);

impl Write for Escaper<'_> {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        for letter in text.chars() {
            match letter {
                '&' => self.0.push_str("&amp;"),
                '<' => self.0.push_str("&lt;"),
                '>' => self.0.push_str("&gt;"),
                '"' => self.0.push_str("&quot;"),
                '\'' => self.0.push_str("&#39;"),
                '\n' | '\t' => self.0.push(letter),
                _ if letter.is_control() => self.0.push(char::REPLACEMENT_CHARACTER),
                _ => self.0.push(letter),
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let mut html = Html::default();
        put!(html, "<a title=\"{}\">{}</a>", "\"'{}", "</a>&lt;\0");
        assert_eq!(html.finish(), "<a title=\"&quot;&#39;{}\">&lt;/a&gt;&amp;lt;\u{fffd}</a>");
    }
}
