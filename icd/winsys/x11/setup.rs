//! Finds the visuals that can show our images, in the connection setup of the X11 protocol (its appendix B).

const TRUE_COLOR: u32 = 4;
const MASKS: [u32; 3] = [0xff_0000, 0xff00, 0xff];

#[derive(Default)]
pub struct Setup {
    pub is_big_endian: bool,
    /// For each screen, the ids of its visuals with 8 bits a channel in 32-bit pixels. The root's comes first.
    pub visuals: Vec<Vec<u32>>,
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
        let screen = |_| screen_visuals(&mut records).map(|ids| if has_whole_words { ids } else { Vec::new() });
        Some(Self { is_big_endian: header.byte(30) != 0, visuals: (0..screens).map(screen).collect::<Option<_>>()? })
    }
}

fn screen_visuals(records: &mut Records) -> Option<Vec<u32>> {
    let screen = records.next(40)?;
    let (root_visual, depths, mut ids) = (screen.word(32), screen.byte(39), Vec::new());
    for _ in 0..depths {
        let depth = records.next(8)?;
        for _ in 0..depth.short(2) {
            let visual = records.next(24)?;
            if depth.byte(0) == 24 && visual.byte(4) == TRUE_COLOR && [8, 12, 16].map(|at| visual.word(at)) == MASKS {
                ids.push(visual.word(0));
            }
        }
    }
    ids.sort_by_key(|&id| id != root_visual);
    Some(ids)
}
