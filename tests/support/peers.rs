//! Other people's solvers, where they are installed: RTKLIB (T. Takasu) and fplll.

use super::c_abi::{Lambda, LambdaReduction};
use super::native::load_peer;
use super::{Matrix, Vector};
use std::ffi::c_int;

pub struct Rtklib {
    pub lambda: Lambda,
    pub lambda_reduction: LambdaReduction,
}

impl Rtklib {
    pub fn load() -> Option<Self> {
        let library = load_peer("librtklib-dev", "rtklib.c", &["-lRTKLib"])?;
        // SAFETY: these are the functions' types in RTKLIB 2.4.3.
        unsafe {
            let lambda = *library.get(b"lambda").expect("exported");
            Some(Self {
                lambda,
                lambda_reduction: *library.get(b"lambda_reduction").expect("exported"),
            })
        }
    }
}

type Closest = unsafe extern "C" fn(c_int, *const f64, *const f64, c_int, *mut f64) -> f64;

pub struct Fplll(Closest);

pub struct FplllAnswer {
    pub sq_norm: f64,
    /// In fplll's reduction and enumeration alone.
    pub seconds: f64,
}

impl Fplll {
    pub fn load() -> Option<Self> {
        let library =
            load_peer("libfplll-dev", "fplll.cpp", &["-lfplll", "-lmpfr", "-lgmp", "-pthread"])?;
        // SAFETY: this is the function's type in `tests/peers/fplll.cpp`.
        Some(Self(*unsafe { library.get(b"closest") }.expect("exported")))
    }

    /// The best point's squared norm, after LLL or, with `block` > 0, BKZ.
    pub fn closest(&self, w: &Matrix, x_hat: &Vector, block: c_int) -> FplllAnswer {
        let basis = w
            .clone()
            .cholesky()
            .expect("positive definite")
            .l()
            .try_inverse()
            .expect("nonsingular");
        let target = &basis * x_hat.map(|x| x - x.round());
        let mut seconds = 0.0;
        // SAFETY: `basis` is n by n and `target` has n entries.
        let sq_norm = unsafe {
            self.0(x_hat.len() as c_int, basis.as_ptr(), target.as_ptr(), block, &mut seconds)
        };
        FplllAnswer { sq_norm, seconds }
    }
}
