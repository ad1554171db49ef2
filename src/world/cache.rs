//! The ageing cache of Greuter et al., section 4.4, with the three states of Cullen and O'Sullivan, section 5.1.

use std::hash::Hash;

use lru::LruCache;

/// Ages are in frames since an item was last wanted.
#[derive(Clone, Copy)]
pub struct Policy {
    /// A new item takes the place of one that is older than this.
    pub min_age: u64,
    /// An item older than this is always removed.
    pub max_age: u64,
    /// Past this, a new item takes the place of any that the last frame did not want. It is soft: what is wanted stays.
    pub capacity: usize,
}

impl Policy {
    /// The paper's ages. Its capacity counted buildings; a tile holds from dozens to thousands.
    pub const TILES: Self = Self { min_age: 100, max_age: 500, capacity: 144 };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Generating,
    /// On the GPU, but not in this frame.
    Uploaded,
    Drawn,
}

struct Entry<T> {
    content: Option<T>,
    /// Whether `content` is missing or out of date, and whether someone is making it.
    is_stale: bool,
    is_claimed: bool,
    last_wanted: u64,
    last_drawn: Option<u64>,
}

pub struct Cache<K, T> {
    entries: LruCache<K, Entry<T>>,
    policy: Policy,
    frame: u64,
    evicted: Vec<K>,
}

impl<K: Copy + Eq + Hash, T> Cache<K, T> {
    pub fn new(policy: Policy) -> Self {
        Self { entries: LruCache::unbounded(), policy, frame: 0, evicted: Vec::new() }
    }

    pub fn begin_frame(&mut self) {
        self.frame += 1;
        while self.oldest_age() > self.policy.max_age {
            self.evict_oldest();
        }
    }

    /// Removes the oldest items while all together weigh more than `budget`. It is soft, as the capacity is.
    pub fn shed(&mut self, budget: usize, weigh: impl Fn(&T) -> usize) {
        let weight = |(_, entry): (&K, &Entry<T>)| entry.content.as_ref().map_or(0, &weigh);
        let mut total: usize = self.entries.iter().map(weight).sum();
        while total > budget && self.oldest_age() > 1 {
            total -= self.entries.peek_lru().map_or(0, weight);
            self.evict_oldest();
        }
    }

    fn oldest_age(&self) -> u64 {
        self.entries.peek_lru().map_or(0, |(_, entry)| self.frame - entry.last_wanted)
    }

    fn evict_oldest(&mut self) {
        self.evicted.extend(self.entries.pop_lru().map(|(key, _)| key));
    }

    /// The entry for `key`, made young again; a new one if there is none.
    fn entry(&mut self, key: K) -> &mut Entry<T> {
        if !self.entries.contains(&key) {
            let age = self.oldest_age();
            if age > self.policy.min_age || (age > 1 && self.entries.len() >= self.policy.capacity) {
                self.evict_oldest();
            }
        }
        let new = || Entry { content: None, is_stale: true, is_claimed: false, last_wanted: 0, last_drawn: None };
        let entry = self.entries.get_or_insert_mut(key, new);
        entry.last_wanted = self.frame;
        entry
    }

    /// Makes an item young again, if it is there. Returns whether it is, and is up to date.
    pub fn touch(&mut self, key: &K) -> bool {
        self.entries.get_mut(key).is_some_and(|entry| {
            entry.last_wanted = self.frame;
            !entry.is_stale
        })
    }

    /// True if the item is out of date or does not `serve`, and nobody is making it. From then on, the caller is.
    pub fn claim(&mut self, key: K, serves: impl Fn(&T) -> bool) -> bool {
        let entry = self.entry(key);
        (entry.is_stale || !entry.content.as_ref().is_some_and(serves))
            && !std::mem::replace(&mut entry.is_claimed, true)
    }

    pub fn release(&mut self, key: &K) {
        if let Some(entry) = self.entries.peek_mut(key) {
            entry.is_claimed = false;
        }
    }

    pub fn fill(&mut self, key: K, content: T) {
        // It may have been evicted while it was being made; the new mesh must not be freed for that.
        self.evicted.retain(|evicted| *evicted != key);
        let entry = self.entry(key);
        (entry.content, entry.is_stale, entry.is_claimed) = (Some(content), false, false);
    }

    /// Has every item made again, and keeps each until then.
    pub fn mark_stale(&mut self) {
        for (_, entry) in &mut self.entries {
            (entry.is_stale, entry.is_claimed) = (true, false);
        }
    }

    pub fn mark_drawn(&mut self, key: &K) {
        if let Some(entry) = self.entries.get_mut(key) {
            (entry.last_wanted, entry.last_drawn) = (self.frame, Some(self.frame));
        }
    }

    pub fn get(&self, key: &K) -> Option<&T> {
        self.entries.peek(key)?.content.as_ref()
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut T> {
        self.entries.peek_mut(key)?.content.as_mut()
    }

    /// The item, if it is up to date.
    pub fn fresh(&self, key: &K) -> Option<&T> {
        self.entries.peek(key).filter(|entry| !entry.is_stale)?.content.as_ref()
    }

    pub fn state(&self, key: &K) -> Option<State> {
        let entry = self.entries.peek(key)?;
        match entry.content {
            None => entry.is_claimed.then_some(State::Generating),
            Some(_) if entry.last_drawn == Some(self.frame) => Some(State::Drawn),
            Some(_) => Some(State::Uploaded),
        }
    }

    pub fn take_evicted(&mut self) -> impl Iterator<Item = K> {
        self.evicted.drain(..)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cache_of(keys: &[u8], frames_ago: usize) -> Cache<u8, ()> {
        let mut cache = Cache::new(Policy { min_age: 10, max_age: 50, capacity: 3 });
        keys.iter().for_each(|&key| cache.fill(key, ()));
        (0..frames_ago).for_each(|_| cache.begin_frame());
        cache
    }

    fn evicted_by_a_new_item(mut cache: Cache<u8, ()>) -> Vec<u8> {
        assert!(cache.claim(99, |()| true));
        cache.take_evicted().collect()
    }

    #[test]
    fn a_new_item_replaces_only_one_past_the_minimum_age() {
        assert_eq!(evicted_by_a_new_item(cache_of(&[1, 2], 10)), [0; 0]);
        assert_eq!(evicted_by_a_new_item(cache_of(&[1, 2], 11)), [1]);
    }

    #[test]
    fn a_full_cache_gives_up_young_items_but_never_the_last_frames() {
        assert_eq!(evicted_by_a_new_item(cache_of(&[1, 2, 3], 2)), [1]);
        assert_eq!(evicted_by_a_new_item(cache_of(&[1, 2, 3], 1)), [0; 0]);
    }

    #[test]
    fn items_past_the_maximum_age_go_unless_they_were_wanted() {
        let mut cache = cache_of(&[1, 2], 50);
        cache.touch(&1);
        cache.begin_frame();
        assert_eq!(cache.take_evicted().collect::<Vec<_>>(), [2]);
    }

    #[test]
    fn an_item_passes_through_three_states_and_is_claimed_once() {
        let mut cache = cache_of(&[], 0);
        assert!(cache.claim(1, |()| true) && !cache.claim(1, |()| true));
        assert_eq!(cache.state(&1), Some(State::Generating));
        cache.release(&1);
        assert!(cache.claim(1, |()| true));
        cache.fill(1, ());
        assert_eq!(cache.state(&1), Some(State::Uploaded));
        cache.mark_drawn(&1);
        assert_eq!(cache.state(&1), Some(State::Drawn));
        cache.mark_stale();
        assert!(cache.get(&1).is_some() && cache.claim(1, |()| true));
    }
}
