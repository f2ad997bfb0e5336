//! The resources of one named interface, and GL's rules for finding one by name (GL 4.6 §7.3.1.1).

use std::ops::Deref;

/// Derefs to the resources, in index order.
#[derive(Debug)]
pub struct Resources<T> {
    items: Vec<T>,
    names: Names,
}

impl<T> Default for Resources<T> {
    fn default() -> Self {
        Self { items: Vec::new(), names: Names::default() }
    }
}

impl<T> Deref for Resources<T> {
    type Target = [T];
    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> Resources<T> {
    #[inline]
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// Each resource with its name.
    pub fn named(&self) -> impl Iterator<Item = (&str, &T)> {
        self.items.iter().enumerate().map(|(index, item)| (self.names.name(index), item))
    }

    pub(in crate::link) fn push(&mut self, name: &str, item: T) -> u32 {
        self.names.push(name);
        self.items.push(item);
        self.items.len() as u32 - 1
    }

    pub(in crate::link) fn reserve(&mut self, more: usize) {
        const USUAL_NAME_BYTES: usize = 24;
        self.items.reserve(more);
        self.names.entries.reserve(more);
        self.names.text.reserve(more * USUAL_NAME_BYTES);
    }

    /// Makes the names findable, but for those that `hidden` picks. Called once, after the last `push`.
    pub(in crate::link) fn index_names(&mut self, hidden: impl Fn(&T) -> bool) {
        if self.items.is_empty() {
            return;
        }
        let mut slots = vec![EMPTY; (self.items.len() * SLOTS_PER_NAME).next_power_of_two()];
        let mask = slots.len() - 1;
        for (index, _) in (0..).zip(&self.items).filter(|(_, item)| !hidden(item)) {
            let mut at = Key::of(self.names.key(&self.names.entries[index as usize])).hash();
            while slots[at & mask] != EMPTY {
                at = at.wrapping_add(1);
            }
            slots[at & mask] = index;
        }
        self.names.slots = slots;
    }
}

/// The names of one interface, in one buffer.
#[derive(Debug, Default)]
pub struct Names {
    text: String,
    entries: Vec<Entry>,
    /// Indices into `entries`, from the place that a key's hash gives up to the next [`EMPTY`]. A general hash table
    /// would take a third of the time of `glGetUniformLocation`.
    slots: Vec<u32>,
    longest: u32,
}

/// So sparse that the first slot nearly always decides.
const SLOTS_PER_NAME: usize = 4;
const EMPTY: u32 = u32::MAX;

/// A name is found by its key, which is the name less any final `[0]`.
#[derive(Clone, Copy, Debug)]
struct Entry {
    /// [`Key::tail`].
    tail: [u64; 2],
    start: u32,
    key_end: u32,
    end: u32,
}

impl Names {
    fn push(&mut self, name: &str) {
        let start = self.text.len() as u32;
        let key = name.strip_suffix("[0]").unwrap_or(name);
        self.text.push_str(name);
        self.entries.push(Entry {
            tail: Key::of(key.as_bytes()).tail,
            start,
            key_end: start + key.len() as u32,
            end: self.text.len() as u32,
        });
        self.longest = self.longest.max(name.len() as u32 + 1);
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Panics if there is no such resource.
    #[inline]
    pub fn name(&self, index: usize) -> &str {
        let entry = self.entries[index];
        &self.text[entry.start as usize..entry.end as usize]
    }

    /// As [`Self::name`], which must check that it cuts no character.
    #[inline]
    pub fn bytes(&self, index: usize) -> &[u8] {
        let entry = self.entries[index];
        &self.text.as_bytes()[entry.start as usize..entry.end as usize]
    }

    /// The length of the longest name with its terminator, or 0 if there is none.
    pub fn longest(&self) -> u32 {
        self.longest
    }

    /// The index of the resource that has this name, or has it once `[0]` is added.
    pub fn index_of(&self, name: &[u8]) -> Option<u32> {
        let array = name.strip_suffix(b"[0]").and_then(|base| self.find_array(base));
        array.or_else(|| Some(self.find(name)?.0))
    }

    /// As [`Self::index_of`], but the name may be of any element, which comes second. The caller checks its range.
    #[inline(always)]
    pub fn element_of(&self, name: &[u8]) -> Option<(u32, u32)> {
        match name {
            [.., b']'] => self.find_subscripted(name),
            _ if name.len() > BLOCK => Some((self.find_long(name)?, 0)),
            _ => Some((self.find(name)?.0, 0)),
        }
    }

    /// Apart, so that the search for a short name needs few registers.
    #[inline(never)]
    fn find_long(&self, name: &[u8]) -> Option<u32> {
        Some(self.find(name)?.0)
    }

    #[inline(never)]
    fn find_subscripted(&self, name: &[u8]) -> Option<(u32, u32)> {
        let element = split_subscript(name).and_then(|(base, element)| Some((self.find_array(base)?, element)));
        // `grid[1]` is no element of `grid`: it is short for `grid[1][0]`.
        element.or_else(|| Some((self.find(name)?.0, 0)))
    }

    #[inline(always)]
    fn find_array(&self, base: &[u8]) -> Option<u32> {
        self.find(base).filter(|(_, entry)| entry.key_end != entry.end).map(|(index, _)| index)
    }

    #[inline]
    fn key(&self, entry: &Entry) -> &[u8] {
        &self.text.as_bytes()[entry.start as usize..entry.key_end as usize]
    }

    #[inline(always)]
    fn find(&self, bytes: &[u8]) -> Option<(u32, &Entry)> {
        let (key, mask) = (Key::of(bytes), self.slots.len().wrapping_sub(1));
        let mut at = key.hash();
        loop {
            let index = *self.slots.get(at & mask)?;
            // `EMPTY` is past the end.
            let entry = self.entries.get(index as usize)?;
            if entry.tail[0] == key.tail[0]
                && entry.tail[1] == key.tail[1]
                && (entry.key_end - entry.start) as usize == bytes.len()
                && (bytes.len() <= BLOCK || key.has_head_of(self.key(entry)))
            {
                return Some((index, entry));
            }
            at = at.wrapping_add(1);
        }
    }
}

/// Names are read this many bytes at a time. Most are no longer.
const BLOCK: usize = 16;

#[derive(Clone, Copy)]
struct Key<'a> {
    bytes: &'a [u8],
    /// Holds each byte of the last block, or of as many as there are.
    tail: [u64; 2],
}

impl<'a> Key<'a> {
    #[inline(always)]
    fn of(bytes: &'a [u8]) -> Self {
        let tail = if let Some(&block) = bytes.last_chunk::<BLOCK>() {
            bytemuck::cast(block)
        } else if let (Some(&low), Some(&high)) = (bytes.first_chunk(), bytes.last_chunk()) {
            [low, high].map(u64::from_ne_bytes)
        } else if let (Some(&low), Some(&high)) = (bytes.first_chunk(), bytes.last_chunk()) {
            [low, high].map(|half| u32::from_ne_bytes(half).into())
        } else if let (Some(&low), Some(&high)) = (bytes.first(), bytes.last()) {
            [low.into(), u64::from(high) << 8 | u64::from(bytes[bytes.len() / 2])]
        } else {
            [0; 2]
        };
        Self { bytes, tail }
    }

    /// Whether the blocks before the tail are those of `other`.
    #[inline(always)]
    fn has_head_of(self, other: &[u8]) -> bool {
        let [ours, theirs] = [self.bytes, other].map(|bytes| bytes.as_chunks::<BLOCK>().0);
        ours.iter().zip(theirs).all(|(ours, theirs)| ours == theirs)
    }

    /// Each block is folded in with one multiplication.
    #[inline(always)]
    fn hash(self) -> usize {
        // Digits of pi. Each has bytes outside ASCII, so no name cancels one.
        const SEEDS: [u64; 2] = [0x243f_6a88_85a3_08d3, 0x1319_8a2e_0370_7344];
        let mix = |state: u64, [low, high]: [u64; 2]| {
            let product = u128::from(low ^ state) * u128::from(high ^ SEEDS[1]);
            product as u64 ^ (product >> 64) as u64
        };
        let (mut state, mut rest) = (SEEDS[0], self.bytes);
        while let Some((&block, after @ [_, ..])) = rest.split_first_chunk::<BLOCK>() {
            (state, rest) = (mix(state, bytemuck::cast(block)), after);
        }
        mix(state, self.tail) as usize
    }
}

/// Takes a last subscript off a name. It must be decimal, with no sign, space or leading zero (GL 4.6 §7.3.1).
#[inline(always)]
pub(in crate::link) fn split_subscript(name: &[u8]) -> Option<(&[u8], u32)> {
    match name {
        [base @ .., b'[', digit @ b'0'..=b'9', b']'] => Some((base, (digit - b'0').into())),
        [inside @ .., b']'] => split_digits(inside),
        _ => None,
    }
}

#[inline(never)]
fn split_digits(inside: &[u8]) -> Option<(&[u8], u32)> {
    let open = inside.iter().rposition(|byte| !byte.is_ascii_digit())?;
    let digits = &inside[open + 1..];
    if inside[open] != b'[' || matches!(digits, [] | [b'0', _, ..]) {
        return None;
    }
    let value = digits.iter().try_fold(0u32, |sum, digit| sum.checked_mul(10)?.checked_add(u32::from(digit - b'0')))?;
    Some((&inside[..open], value))
}

#[cfg(test)]
mod tests {
    use super::{EMPTY, Resources};

    #[test]
    fn names_are_found_by_the_rules_of_gl() {
        let mut resources = Resources::default();
        for name in ["plain", "a[0]", "grid[0][0]", "grid[1][0]", "s[1].x"] {
            resources.push(name, ());
        }
        resources.index_names(|()| false);
        // Name, its index, and its index and element.
        let rows = [
            ("plain", Some(0), Some((0, 0))),
            ("plain[0]", None, None),
            ("a", Some(1), Some((1, 0))),
            ("a[0]", Some(1), Some((1, 0))),
            ("a[12]", None, Some((1, 12))),
            ("grid", None, None),
            ("grid[1]", Some(3), Some((3, 0))),
            ("grid[1][2]", None, Some((3, 2))),
            ("s[1].x", Some(4), Some((4, 0))),
        ];
        let malformed =
            ["", "]", "a[]", "a[01]", "a[+1]", "a[-1]", "a[ 1]", "a[1] ", "a[0][0]", "a[4294967296]", "s[1]"];
        for (name, index, element) in rows.into_iter().chain(malformed.map(|name| (name, None, None))) {
            assert_eq!(resources.names().index_of(name.as_bytes()), index, "{name}");
            assert_eq!(resources.names().element_of(name.as_bytes()), element, "{name}");
        }
        assert_eq!(resources.names().longest(), 11);
    }

    fn indexed(names: &[String]) -> Resources<()> {
        let mut resources = Resources::default();
        names.iter().for_each(|name| _ = resources.push(name, ()));
        resources.index_names(|()| false);
        resources
    }

    #[test]
    fn every_byte_of_a_name_counts() {
        let with_b = |length: usize, at| String::from_iter((0..length).map(|it| if it == at { 'b' } else { 'a' }));
        let names = Vec::from_iter((0..70).flat_map(|length| (0..=length).map(move |at| with_b(length, at))));
        let resources = indexed(&names);
        for (index, name) in (0..).zip(&names) {
            assert_eq!(resources.names().index_of(name.as_bytes()), Some(index), "{name}");
            assert_eq!(resources.names().index_of((name.replace('b', "c") + "c").as_bytes()), None, "{name}");
        }
        assert_eq!(indexed(&[]).names().index_of(b"a"), None);
    }

    #[test]
    fn similar_names_spread_over_the_slots() {
        for pattern in ["u#", "m[#]", "lights[#].position", "a_long_name_of_a_block[#].with_a_long_member"] {
            let names = Vec::from_iter((0..4096).map(|number| pattern.replace('#', &number.to_string())));
            let longest_run = indexed(&names).names.slots.split(|&slot| slot == EMPTY).map(<[_]>::len).max();
            assert!(longest_run < Some(32), "{pattern}: {longest_run:?}");
        }
    }
}
