//! What is allocated, by a counting allocator that can also refuse.

use crate::support::c_abi::*;
use crate::support::random::Random;
use crate::support::thesis_cases::quadratic_case;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static REFUSING: Cell<bool> = const { Cell::new(false) };
}

struct Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        if REFUSING.get() { null_mut() } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations_of(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

#[test]
fn a_context_made_in_advance_allocates_nothing() {
    let n = 32;
    let (w, x_hat) = quadratic_case(5, n, &mut Random::new(1));
    let (w, y, lower, upper) = (w.as_ptr(), x_hat.as_ptr(), [-1.0; 32], [1.0; 32]);
    let (mut points, size) = ([0.0; 64], ilsq_context_size(0, n, n, 2));
    let x = points.as_mut_ptr();
    let solve_all = |ctx| unsafe {
        assert_eq!(ilsq_solve_quadratic(ctx, n, w, n, y, 2, x, null_mut()), 0);
        assert_eq!(ilsq_solve_standard(ctx, n, n, w, n, y, 2, x, null_mut()), 0);
        assert_eq!(
            ilsq_solve_box(ctx, n, 8, w, n, y, lower.as_ptr(), upper.as_ptr(), 2, x, null_mut()),
            0
        );
        for m in [n, 20] {
            assert_eq!(
                ilsq_solve_box(
                    ctx,
                    m,
                    n,
                    w,
                    n,
                    y,
                    lower.as_ptr(),
                    upper.as_ptr(),
                    2,
                    x,
                    null_mut()
                ),
                0
            );
        }
        assert_eq!(ilsq_solve_ellipsoid(ctx, n, 8, w, n, y, 5.0, 2, x, null_mut()), 0);
    };
    assert_eq!(allocations_of(|| solve_all(null_mut())), 6);

    let (mut ctx, mut memory) = (null_mut(), vec![0_u8; size]);
    assert_eq!(unsafe { ilsq_context_create(size, &mut ctx) }, 0);
    assert_eq!(allocations_of(|| solve_all(ctx)), 0);
    unsafe { ilsq_context_free(ctx) };

    let in_caller_memory = || {
        assert_eq!(unsafe { ilsq_context_init(memory.as_mut_ptr().cast(), size, &mut ctx) }, 0);
        solve_all(ctx);
    };
    assert_eq!(allocations_of(in_caller_memory), 0);
}

#[test]
fn a_refused_allocation_is_a_status() {
    let (mut x, mut ctx) = (7.0, null_mut());
    REFUSING.set(true);
    let statuses = unsafe {
        [
            ilsq_solve_quadratic(null_mut(), 1, &1.0, 1, &0.2, 1, &mut x, null_mut()),
            ilsq_context_create(0, &mut ctx),
        ]
    };
    REFUSING.set(false);
    assert_eq!((statuses, x, ctx), ([-8; 2], 7.0, null_mut()));
}

#[test]
fn the_solve_calls_need_at_most_six_n_squared_doubles_and_a_linear_term() {
    for (n, count) in (1..=100).chain([1000, 16384]).flat_map(|n| [(n, 2), (n, 500)]) {
        for workload in [1, 3] {
            let doubles = ilsq_context_size(workload, n, n, count) / 8;
            assert!(0 < doubles && doubles <= 6 * n * n + 4 * (n + 4) * count + 64 * n + 256);
        }
    }
}

#[test]
fn a_context_for_a_larger_problem_is_never_smaller() {
    for workload in 0..5 {
        let sizes: Vec<usize> = (1..200).map(|n| ilsq_context_size(workload, 200, n, 2)).collect();
        assert!(sizes.is_sorted(), "{workload}");
    }
}
