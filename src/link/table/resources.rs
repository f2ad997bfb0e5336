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

    /// Makes the names findable, but for those that `hidden` picks. Called once, after the last `push`.
    pub(in crate::link) fn index_names(&mut self, hidden: impl Fn(&T) -> bool) {
        let mut index = HashTable::with_capacity(self.items.len());
        let hash_at = |&at: &u32| hash(self.names.key(at));
        for at in (0..self.items.len() as u32).filter(|&at| !hidden(&self.items[at as usize])) {
            index.insert_unique(hash_at(&at), at, hash_at);
        }
        self.names.index = index;
    }
}

/// The names of one interface, in one buffer.
#[derive(Debug, Default)]
pub struct Names {
    text: String,
    entries: Vec<Entry>,
    /// By name, less any final `[0]`.
    index: HashTable<u32>,
    longest: u32,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    start: u32,
    key_end: u32,
    end: u32,
}

impl Names {
    fn push(&mut self, name: &str) {
        let start = self.text.len() as u32;
        let key = name.strip_suffix("[0]").unwrap_or(name);
        self.text.push_str(name);
        self.entries.push(Entry { start, key_end: start + key.len() as u32, end: self.text.len() as u32 });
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

    /// The length of the longest name with its terminator, or 0 if there is none.
    pub fn longest(&self) -> u32 {
        self.longest
    }

    /// The index of the resource that has this name, or has it once `[0]` is added.
    #[inline]
    pub fn index_of(&self, name: &[u8]) -> Option<u32> {
        let first_element = name.strip_suffix(b"[0]").and_then(|base| self.find_array(base));
        first_element.or_else(|| self.find(name))
    }

    /// As [`Self::index_of`], but the name may be of any element, which comes second. The caller checks its range.
    #[inline]
    pub fn element_of(&self, name: &[u8]) -> Option<(u32, u32)> {
        let element = split_subscript(name).and_then(|(base, element)| Some((self.find_array(base)?, element)));
        element.or_else(|| Some((self.find(name)?, 0)))
    }

    #[inline]
    fn key(&self, index: u32) -> &[u8] {
        let entry = self.entries[index as usize];
        &self.text.as_bytes()[entry.start as usize..entry.key_end as usize]
    }

    #[inline]
    fn find(&self, key: &[u8]) -> Option<u32> {
        self.index.find(hash(key), |&index| self.key(index) == key).copied()
    }

    fn find_array(&self, base: &[u8]) -> Option<u32> {
        self.find(base).filter(|&index| self.entries[index as usize].key_end != self.entries[index as usize].end)
    }
}

#[inline]
fn hash(key: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(key);
    hasher.finish()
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
}
