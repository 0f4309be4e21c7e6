//! Hard output: the best point of each box.

use super::packet::{Verdict, for_each_packet};
use super::shape::{Level, Limits, with_root};
use super::system::System;
use super::tree::Tree;
use super::walk::{Walk, budget};
use crate::engine::Call;
use crate::linalg::wide::{Wide, stage};
use crate::problem::batch::{Answers, Boxes, Chunk};

pub fn answer<W: Wide>(
    wide: W,
    call: &mut Call,
    boxes: Boxes,
    chunk: &mut Chunk,
    answers: &mut Answers,
) {
    let Some(limits) = Limits::new(boxes.region, boxes.a.columns) else { return };
    with_root!(boxes.a.columns, |root, N| {
        stage!(wide, answer_with::<W, _, N>(wide, root, call, (boxes, &limits), chunk, answers))
    });
}

#[inline(always)]
fn answer_with<W: Wide, L: Level, const N: usize>(
    wide: W,
    root: L,
    call: &mut Call,
    (boxes, limits): (Boxes, &Limits),
    chunk: &mut Chunk,
    answers: &mut Answers,
) {
    let (mut system, mut tree) =
        (System::<W, L, N>::new(wide, root, boxes), Tree::new(wide, limits));
    let (n, budget) = (root.n(), budget(root.n(), call.settings.node_limit));
    for_each_packet(
        wide,
        call,
        chunk,
        boxes.a.factoring_steps() / W::LANES,
        #[inline(always)]
        |packet| {
            if system.load(packet, limits) {
                tree.factor(wide, root, &system, limits, None);
            }
            tree.set_targets(wide, root, &system);
            let mut walk =
                Walk::new(wide, &tree, wide.splat(f64::INFINITY), system.margin(), budget);
            let is_complete = walk.run(root);
            let answered =
                if is_complete { wide.bits(walk.has_clear_winner(system.margin())) } else { 0 };
            let mut x = tree.unsorted(wide, root, &walk.point);
            // This turns the −0 that rounding can give into 0.
            for x in &mut x[..n] {
                *x = wide.add(*x, wide.zero());
            }
            packet.scatter(&x[..n], answered, answers.x, n);
            if let Some(sq_norms) = &mut answers.sq_norms {
                packet.scatter(&[system.cost_of(packet, &x)], answered, sq_norms, 1);
            }
            Verdict { answered, nodes: (budget - walk.nodes_left) as u64 }
        },
    );
}
