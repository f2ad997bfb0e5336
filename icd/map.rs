//! A map for the window systems' few objects.
//!
//! A `BTreeMap` is 5 KB of code for each type, and leak checkers take a hash table that is still there at exit for lost.

/// Pairs, sorted by key.
#[derive(Clone)]
pub struct Map<K, V>(Vec<(K, V)>);

impl<K: Ord, V> Map<K, V> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    fn search(&self, key: &K) -> Result<usize, usize> {
        self.0.binary_search_by(|pair| pair.0.cmp(key))
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.search(key).ok().map(|at| &self.0[at].1)
    }

    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &V {
        let at = self.search(&key).unwrap_or_else(|at| {
            self.0.insert(at, (key, make()));
            at
        });
        &self.0[at].1
    }

    pub fn insert(&mut self, key: K, value: V) {
        match self.search(&key) {
            Ok(at) => self.0[at].1 = value,
            Err(at) => self.0.insert(at, (key, value)),
        }
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        self.search(key).ok().map(|at| self.0.remove(at).1)
    }

    pub fn retain(&mut self, keep: impl Fn(&V) -> bool) {
        self.0.retain(|pair| keep(&pair.1));
    }

    pub fn pairs(&self) -> &[(K, V)] {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_key_has_one_value() {
        let mut map = super::Map::new();
        for (key, value) in [(3, 'a'), (1, 'b'), (2, 'c'), (3, 'd'), (5, 'e')] {
            map.insert(key, value);
        }
        assert_eq!([1, 4].map(|key| *map.get_or_insert_with(key, || 'f')), ['b', 'f']);
        assert_eq!([map.remove(&2), map.remove(&2), map.get(&2).copied()], [Some('c'), None, None]);
        map.retain(|&value| value != 'e');
        assert_eq!(map.pairs(), [(1, 'b'), (3, 'd'), (4, 'f')]);
    }
}
