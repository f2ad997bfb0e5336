//! The resources of one named interface, and GL's rules for finding one by name (GL 4.6 §7.3.1.1).

use std::hash::Hasher;
use std::ops::Deref;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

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

    /// Gives every resource the empty name, by which none is found.
    pub(super) fn forget_names(&mut self) {
        self.names = Names::default();
        self.items.iter().for_each(|_| self.names.push(""));
    }

    /// Makes the names findable, but for those that `hidden` picks. Called once, after the last `push`.
    pub(in crate::link) fn index_names(&mut self, hidden: impl Fn(&T) -> bool) {
        let Names { text, entries, by_key, .. } = &mut self.names;
        let hash = |entry: &Entry| hash_of(entry.key(text));
        by_key.reserve(entries.len(), hash);
        for (entry, _) in entries.iter().zip(&self.items).filter(|(_, item)| !hidden(item)) {
            // Of two names with one key, the first is found.
            by_key.entry(hash(entry), |other| other.key(text) == entry.key(text), hash).or_insert(*entry);
        }
    }
}

/// The names of one interface, in one buffer.
#[derive(Debug, Default)]
pub struct Names {
    text: String,
    entries: Vec<Entry>,
    by_key: HashTable<Entry>,
    longest: u32,
}

/// A name is found by its key, which is the name less any final `[0]`.
#[derive(Clone, Copy, Debug)]
struct Entry {
    index: u32,
    start: u32,
    key_end: u32,
    end: u32,
}

impl Entry {
    #[inline]
    fn key<'t>(&self, text: &'t str) -> &'t [u8] {
        &text.as_bytes()[self.start as usize..self.key_end as usize]
    }
}

#[inline]
fn hash_of(key: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(key);
    hasher.finish()
}

impl Names {
    fn push(&mut self, name: &str) {
        let start = self.text.len() as u32;
        let key = name.strip_suffix("[0]").unwrap_or(name);
        self.text.push_str(name);
        self.entries.push(Entry {
            index: self.entries.len() as u32,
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
        array.or_else(|| Some(self.find(name)?.index))
    }

    /// As [`Self::index_of`], but the name may be of any element, which comes second. The caller checks its range.
    #[inline]
    pub fn element_of(&self, name: &[u8]) -> Option<(u32, u32)> {
        let element = split_subscript(name).and_then(|(base, element)| Some((self.find_array(base)?, element)));
        // `grid[1]` is no element of `grid`: it is short for `grid[1][0]`.
        element.or_else(|| Some((self.find(name)?.index, 0)))
    }

    fn find_array(&self, base: &[u8]) -> Option<u32> {
        self.find(base).filter(|entry| entry.key_end != entry.end).map(|entry| entry.index)
    }

    #[inline]
    fn find(&self, key: &[u8]) -> Option<&Entry> {
        self.by_key.find(hash_of(key), |entry| entry.key(&self.text) == key)
    }
}

/// Takes a last subscript off a name. It must be decimal, with no sign, space or leading zero (GL 4.6 §7.3.1).
#[inline]
pub(in crate::link) fn split_subscript(name: &[u8]) -> Option<(&[u8], u32)> {
    let inside = name.strip_suffix(b"]")?;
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
    use super::Resources;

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
}
