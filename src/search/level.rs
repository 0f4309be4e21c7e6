//! One level of the search tree, as the orders and the constraints see it.

/// An integer that a level may take.
#[derive(Clone, Copy, Default)]
pub struct Choice {
    /// NaN when no integer is left. Every comparison with NaN fails, so the walk then turns back.
    pub z: f64,
    /// A lower bound on what the levels below cost after this choice. If the order `PAYS_AT_ONCE`,
    /// it is this level's penalty instead.
    pub cost_below: f64,
}

/// One unknown. Levels are numbered from the root, in the order in which they are fixed.
#[derive(Clone, Copy, Default)]
pub struct Level {
    /// The integer on the present path.
    pub z: f64,
    /// The best real value, given the integers above.
    pub centre: f64,
    /// An integer costs `weight * (z - centre)²`.
    pub weight: f64,
    /// The cost of the levels above.
    pub above: f64,
    /// The cost down to this level must stay below this.
    pub bound: f64,
    /// The least that the levels below can cost. `bound` is the radius less this.
    pub floor: f64,
    /// The distance to the next integer, for the orders that keep one.
    pub step: f64,
}

impl Level {
    /// The cost down to this level if it takes `z`.
    #[inline(always)]
    pub fn cost(&self, z: f64) -> f64 {
        self.above + self.weight * (z - self.centre) * (z - self.centre)
    }
}

impl From<f64> for Choice {
    #[inline(always)]
    fn from(z: f64) -> Self {
        Self { z, cost_below: 0.0 }
    }
}
