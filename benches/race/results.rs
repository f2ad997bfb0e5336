//! The rows of a race, as a Markdown table and as a chart.

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Seconds,
    Bytes,
    /// Each side is already a ratio of its own, so the two are not divided.
    Times,
}

impl Unit {
    fn show(self, value: f64) -> String {
        let (value, unit) = match self {
            Self::Seconds if value < 1e-6 => (value * 1e9, " ns"),
            Self::Seconds if value < 1e-3 => (value * 1e6, " µs"),
            Self::Seconds => (value * 1e3, " ms"),
            Self::Bytes => (value / 1e6, " MB"),
            Self::Times => (value, "x"),
        };
        format!("{}{unit}", rounded(value))
    }
}

fn rounded(value: f64) -> String {
    format!("{value:.*}", usize::from(value < 100.0) + usize::from(value < 3.0))
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Each name with how many times less Glassbox needed.
pub struct Results(Vec<(String, f64)>);

impl Results {
    pub fn new() -> Self {
        println!("| Work | Glassbox | Peer | Ratio |\n|---|--:|--:|--:|");
        Self(Vec::new())
    }

    /// Each pair is Glassbox's figure and the peer's. A row shows the medians, and the geometric mean of the ratios.
    pub fn add(&mut self, name: &str, unit: Unit, pairs: &[[f64; 2]]) {
        if pairs.is_empty() {
            return println!("| {name} | not measured | | |");
        }
        let [ours, theirs] = [0, 1].map(|side| unit.show(median(pairs.iter().map(|pair| pair[side]).collect())));
        if unit == Unit::Times {
            return println!("| {name} | {ours} | {theirs} | |");
        }
        let ratio = (pairs.iter().map(|[ours, theirs]| (theirs / ours).ln()).sum::<f64>() / pairs.len() as f64).exp();
        println!("| {name} | {ours} | {theirs} | {}x |", rounded(ratio));
        self.0.push((name.to_owned(), ratio));
    }

    /// Bars on a logarithmic scale, which start from a tie.
    pub fn chart(&self) -> String {
        const TIE: f64 = 470.0;
        const DECADE: f64 = 150.0;
        let bottom = 44 + 24 * self.0.len();
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='860' height='{}' font-family='sans-serif' font-size='13'>\n\
             <rect width='100%' height='100%' fill='white'/>\n\
             <text x='12' y='22' font-weight='bold'>How many times less time or memory Glassbox needs than its peer</text>\n",
            bottom + 26
        );
        for ratio in [1.0f64, 10.0, 100.0] {
            let x = TIE + ratio.log10() * DECADE;
            svg += &format!(
                "<path d='M{x} 36V{bottom}' stroke='#ccc'/><text x='{x}' y='{}' text-anchor='middle'>{ratio}x</text>\n",
                bottom + 16
            );
        }
        for (index, (name, ratio)) in self.0.iter().enumerate() {
            let (y, end) = (40 + 24 * index, TIE + ratio.log10() * DECADE);
            let (name, fill) = (
                name.replace('&', "&amp;").replace('<', "&lt;").replace('`', ""),
                if *ratio < 1.0 { "#c8553d" } else { "#2a7ab0" },
            );
            svg += &format!("<text x='12' y='{}'>{name}</text>", y + 13);
            svg += &format!(
                "<rect x='{:.0}' y='{y}' width='{:.0}' height='17' fill='{fill}'/>",
                end.min(TIE),
                (end - TIE).abs()
            );
            svg += &format!("<text x='{:.0}' y='{}'>{}x</text>\n", end.max(TIE) + 6.0, y + 13, rounded(*ratio));
        }
        svg + "</svg>\n"
    }
}
