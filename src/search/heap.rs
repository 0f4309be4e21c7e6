//! A binary heap in a borrowed slice. `goes_above(a, b)` says whether a belongs nearer the top.

/// Restores the heap after an entry was put at its end.
#[inline(always)]
pub fn sift_up<T>(heap: &mut [T], goes_above: impl Fn(&T, &T) -> bool) {
    let mut child = heap.len() - 1;
    while child > 0 && goes_above(&heap[child], &heap[(child - 1) / 2]) {
        heap.swap(child, (child - 1) / 2);
        child = (child - 1) / 2;
    }
}

/// Restores the heap after its top was replaced.
#[inline(always)]
pub fn sift_down<T>(heap: &mut [T], goes_above: impl Fn(&T, &T) -> bool) {
    let mut parent = 0;
    loop {
        let mut child = 2 * parent + 1;
        if child + 1 < heap.len() {
            child += usize::from(goes_above(&heap[child + 1], &heap[child]));
        }
        if child >= heap.len() || !goes_above(&heap[child], &heap[parent]) {
            return;
        }
        heap.swap(parent, child);
        parent = child;
    }
}

/// Sorts a heap, so that its top comes last.
#[inline(always)]
pub fn unwind<T>(heap: &mut [T], goes_above: impl Fn(&T, &T) -> bool) {
    for end in (1..heap.len()).rev() {
        heap.swap(0, end);
        sift_down(&mut heap[..end], &goes_above);
    }
}

/// Things that are sorted where they lie, by their positions.
pub trait Sortable {
    fn comes_after(&self, a: usize, b: usize) -> bool;
    fn swap(&mut self, a: usize, b: usize);
}

/// Heapsort. It needs no memory, and a tenth of the code of the standard library's sort.
pub fn sort(items: &mut dyn Sortable, len: usize) {
    for step in (0..len + len / 2).rev() {
        let (mut parent, end) = if step >= len { (step - len, len) } else { (0, step) };
        if step < len {
            items.swap(0, step);
        }
        while 2 * parent + 1 < end {
            let left = 2 * parent + 1;
            let child = left + usize::from(left + 1 < end && items.comes_after(left + 1, left));
            if !items.comes_after(child, parent) {
                break;
            }
            items.swap(parent, child);
            parent = child;
        }
    }
}
