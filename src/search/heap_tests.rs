//! The heaps against the standard library's sort.

use super::heap::{Sortable, sift_up, sort, unwind};
use crate::for_tests::random::Random;

impl Sortable for Vec<usize> {
    fn comes_after(&self, a: usize, b: usize) -> bool {
        self[a] > self[b]
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.as_mut_slice().swap(a, b);
    }
}

#[test]
fn both_heapsorts_order_any_length_with_and_without_ties() {
    let mut random = Random::new(0);
    for (len, largest) in (0..70).flat_map(|len| [0, 3, 1000].map(|largest| (len, largest))) {
        let items: Vec<usize> = (0..len).map(|_| random.size(0, largest)).collect();
        let [mut expected, mut in_place, mut heap] = [(); 3].map(|()| items.clone());
        expected.sort_unstable();
        sort(&mut in_place, len);
        (1..=len).for_each(|end| sift_up(&mut heap[..end], usize::gt));
        unwind(&mut heap, usize::gt);
        assert_eq!((&in_place, &heap), (&expected, &expected));
    }
}
