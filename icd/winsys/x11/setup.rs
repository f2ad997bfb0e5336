//! Finds the visuals that can show our images, in the connection setup of the X11 protocol (its appendix B).

const TRUE_COLOR: u32 = 4;
const DIRECT_COLOR: u32 = 5;
const MASKS: [u32; 3] = [0xff_0000, 0xff00, 0xff];

#[derive(Default)]
pub struct Setup {
    pub is_big_endian: bool,
    pub screens: Vec<Visuals>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VisualKind {
    TrueColor,
    DirectColor,
    /// TrueColor of depth 32, whose alpha a compositor uses.
    Argb,
}

/// A screen's visuals that have 8 bits a channel in 32-bit pixels.
#[derive(Default)]
pub struct Visuals([Vec<u32>; 3]);

impl Visuals {
    /// Their ids. The root window's comes first.
    pub fn of(&self, kind: VisualKind) -> &[u32] {
        &self.0[kind as usize]
    }
}

/// Reads fixed-size records one after another.
struct Records<'a>(&'a [u8]);

#[derive(Clone, Copy)]
struct Record<'a>(&'a [u8]);

impl<'a> Records<'a> {
    fn next(&mut self, size: usize) -> Option<Record<'a>> {
        self.0.split_off(..size).map(Record)
    }
}

impl Record<'_> {
    fn byte(self, at: usize) -> u32 {
        self.0[at].into()
    }

    fn short(self, at: usize) -> u32 {
        u16::from_ne_bytes([self.0[at], self.0[at + 1]]).into()
    }

    fn word(self, at: usize) -> u32 {
        bytemuck::pod_read_unaligned(&self.0[at..at + 4])
    }
}

impl Setup {
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let mut records = Records(bytes);
        let header = records.next(40)?;
        let (vendor_length, screens, formats) = (header.short(24), header.byte(28), header.byte(29));
        records.next(vendor_length.next_multiple_of(4) as usize)?;
        let formats = records.next(8 * formats as usize)?;
        let has_whole_words = formats.0.chunks(8).any(|format| format[..2] == [24, 32]);
        let screen = |_| screen_visuals(&mut records).map(|all| if has_whole_words { all } else { Visuals::default() });
        Some(Self { is_big_endian: header.byte(30) != 0, screens: (0..screens).map(screen).collect::<Option<_>>()? })
    }
}

fn screen_visuals(records: &mut Records) -> Option<Visuals> {
    let screen = records.next(40)?;
    let (root_visual, depths, mut visuals) = (screen.word(32), screen.byte(39), Visuals::default());
    for _ in 0..depths {
        let depth = records.next(8)?;
        for _ in 0..depth.short(2) {
            let visual = records.next(24)?;
            let kind = match (depth.byte(0), visual.byte(4)) {
                _ if [8, 12, 16].map(|at| visual.word(at)) != MASKS => continue,
                (24, TRUE_COLOR) => VisualKind::TrueColor,
                (24, DIRECT_COLOR) => VisualKind::DirectColor,
                (32, TRUE_COLOR) => VisualKind::Argb,
                _ => continue,
            };
            visuals.0[kind as usize].push(visual.word(0));
        }
    }
    visuals.0.iter_mut().for_each(|ids| ids.sort_by_key(|&id| id != root_visual));
    Some(visuals)
}
