//! What each operation means, in plain arithmetic. The model has eight lanes and masks like AVX-512, so
//! the code for those is tested on any processor.

use super::{MOST_LANES, Wide};
use crate::for_tests::random::Random;
use core::array::from_fn;

#[derive(Clone, Copy)]
pub struct Model<const LANES: usize>;

fn each<T: Copy, U, const L: usize>(a: [T; L], b: [f64; L], f: impl Fn(T, f64) -> U) -> [U; L] {
    from_fn(|lane| f(a[lane], b[lane]))
}

/// Inlining these would take the compiler minutes.
macro_rules! define {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {
        $(#[inline(never)] fn $name(self, $($argument: $type),*) -> $result $body)*
    };
}

// SAFETY: a vector is an array of `LANES` doubles.
unsafe impl<const L: usize> Wide for Model<L> {
    const LANES: usize = L;
    const HAS_MASKED_ARITHMETIC: bool = L == 8;
    type Vector = [f64; L];
    type Mask = [bool; L];
    type Singles = [f32; L];
    type Quads = Model<4>;

    #[inline(never)]
    fn run<T>(self, body: impl FnOnce() -> T) -> T {
        body()
    }

    define! {
        fn quads() -> Model<4> { Model }
        fn splat(x: f64) -> [f64; L] { [x; L] }
        fn load_part(values: &[f64], at: usize) -> [f64; L] {
            from_fn(|lane| values.get(at + lane).copied().unwrap_or(0.0))
        }
        fn narrow(a: [f64; L]) -> [f32; L] { a.map(|a| a as f32) }
        fn widen(a: [f32; L]) -> [f64; L] { a.map(f64::from) }
        fn add(a: [f64; L], b: [f64; L]) -> [f64; L] { each(a, b, |a, b| a + b) }
        fn sub(a: [f64; L], b: [f64; L]) -> [f64; L] { each(a, b, |a, b| a - b) }
        fn mul(a: [f64; L], b: [f64; L]) -> [f64; L] { each(a, b, |a, b| a * b) }
        fn div(a: [f64; L], b: [f64; L]) -> [f64; L] { each(a, b, |a, b| a / b) }
        fn add_product(sum: [f64; L], a: [f64; L], b: [f64; L]) -> [f64; L] {
            from_fn(|lane| a[lane].mul_add(b[lane], sum[lane]))
        }
        fn sub_product(sum: [f64; L], a: [f64; L], b: [f64; L]) -> [f64; L] {
            from_fn(|lane| (-a[lane]).mul_add(b[lane], sum[lane]))
        }
        fn min(a: [f64; L], b: [f64; L]) -> [f64; L] { each(a, b, |a, b| if a < b { a } else { b }) }
        fn max(a: [f64; L], b: [f64; L]) -> [f64; L] { each(a, b, |a, b| if a > b { a } else { b }) }
        fn abs(a: [f64; L]) -> [f64; L] { a.map(f64::abs) }
        fn times_sign(a: [f64; L], sign: [f64; L]) -> [f64; L] {
            each(a, sign, |a, sign| if sign.is_sign_negative() { -a } else { a })
        }
        fn round(a: [f64; L]) -> [f64; L] { a.map(f64::round_ties_even) }
        fn less(a: [f64; L], b: [f64; L]) -> [bool; L] { each(a, b, |a, b| a < b) }
        fn equal(a: [f64; L], b: [f64; L]) -> [bool; L] { each(a, b, |a, b| a == b) }
        fn is_number(a: [f64; L]) -> [bool; L] { a.map(|a| !a.is_nan()) }
        fn select(mask: [bool; L], if_set: [f64; L], otherwise: [f64; L]) -> [f64; L] {
            from_fn(|lane| if mask[lane] { if_set[lane] } else { otherwise[lane] })
        }
        fn keep(mask: [bool; L], a: [f64; L]) -> [f64; L] { each(mask, a, |set, a| if set { a } else { 0.0 }) }
        fn bits(mask: [bool; L]) -> u32 { (0..L).map(|lane| u32::from(mask[lane]) << lane).sum() }
        fn lanes_of(mask: [bool; L]) -> [f64; L] { mask.map(|set| f64::from_bits(if set { !0 } else { 0 })) }
        fn mask_from(lanes: [f64; L]) -> [bool; L] { lanes.map(f64::is_sign_negative) }
        fn shift_up(before: [f64; L], a: [f64; L]) -> [f64; L] {
            from_fn(|lane| if lane == 0 { before[L - 1] } else { a[lane - 1] })
        }
        fn shift_down(a: [f64; L], after: [f64; L]) -> [f64; L] {
            from_fn(|lane| if lane + 1 < L { a[lane + 1] } else { after[0] })
        }
        fn unzip(pair: [[f64; L]; 2]) -> [[f64; L]; 2] {
            from_fn(|parity| from_fn(|lane| pair.as_flattened()[2 * lane + parity]))
        }
        fn zip(halves: [[f64; L]; 2]) -> [[f64; L]; 2] {
            from_fn(|vector| from_fn(|lane| halves[lane % 2][(vector * L + lane) / 2]))
        }
        fn transpose(rows: &mut [[f64; L]; MOST_LANES]) -> () {
            let before = *rows;
            (0..L).for_each(|i| rows[i] = from_fn(|j| before[j][i]));
        }
    }
}

/// Evaluates `body` with `wide` set to the model of eight lanes, and then to each set of this processor.
macro_rules! on_every_set {
    (|$wide:ident| $body:expr) => {{
        use $crate::linalg::wide;
        let $wide = wide::model_tests::Model::<8>;
        $body;
        match $crate::linalg::isa::Cpu::detect() {
            #[cfg(target_arch = "x86_64")]
            $crate::linalg::isa::Cpu::Avx2(isa) => {
                let $wide = wide::Avx2::from(isa);
                $body;
                if let Some($wide) = wide::Avx512::detect($wide) {
                    $body;
                }
            }
            #[cfg(target_arch = "aarch64")]
            $crate::linalg::isa::Cpu::Neon(isa) => {
                let $wide = wide::Neon::from(isa);
                $body;
            }
            $crate::linalg::isa::Cpu::Portable => {}
        }
    }};
}
pub(crate) use on_every_set;

/// The bits of every operation's result.
fn results<W: Wide>(wide: W, values: &[f64], [at, len]: [usize; 2]) -> Vec<u64> {
    let mut rows: [_; MOST_LANES] = from_fn(|i| wide.load(&values[i * MOST_LANES..]));
    let [a, b, c, ..] = rows;
    let mask = wide.less(a, b);
    let holed = wide.select(mask, c, wide.splat(f64::NAN));
    wide.transpose(&mut rows);
    let results = [
        wide.load_part(&values[..len], at),
        wide.widen(wide.narrow(a)),
        wide.add(a, b),
        wide.sub(a, b),
        wide.mul(a, b),
        wide.div(a, b),
        wide.add_product(a, b, c),
        wide.sub_product(a, b, c),
        wide.min(a, b),
        wide.max(a, b),
        wide.abs(a),
        wide.times_sign(a, b),
        wide.round(a),
        wide.keep(wide.equal(holed, b), a),
        wide.keep(wide.is_number(holed), a),
        wide.keep(wide.less(holed, a), b),
        wide.keep(wide.mask_from(wide.lanes_of(mask)), c),
        wide.splat(wide.bits(mask).into()),
        wide.shift_up(a, b),
        wide.shift_down(a, b),
        wide.unzip([a, b])[0],
        wide.unzip([a, b])[1],
        wide.zip([a, b])[0],
        wide.zip([a, b])[1],
        wide.indices(),
    ];
    W::scalars(&results).iter().chain(W::scalars(&rows[..W::LANES])).map(|x| x.to_bits()).collect()
}

#[test]
fn every_instruction_set_does_what_the_model_does() {
    let mut random = Random::new(1);
    for round in 0..500 {
        let mut value = |_| if round % 2 == 0 { random.normal() } else { random.integer(3) + 0.5 };
        let values: [f64; MOST_LANES * MOST_LANES] = from_fn(&mut value);
        let part = from_fn(|_| random.size(0, 20));
        let models = [results(Model::<4>, &values, part), results(Model::<8>, &values, part)];
        on_every_set!(|wide| assert!(models.contains(&results(wide, &values, part))));
    }
}
