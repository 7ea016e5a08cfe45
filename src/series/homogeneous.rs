//! How a series is stored: by order, and within an order in blocks that the linear flow keeps apart.
//!
//! A term's order is the sum of its five exponents, and a [`Homogeneous`] holds all terms of one order. Series are
//! solved for one order at a time, so that is the unit of arithmetic: sums, multiples and derivatives are here, and
//! products in `product.rs`.

/// At |s₅| = 1e-3 the sixth power adds about 1e-16, so higher powers are below rounding.
pub(crate) const MAX_FIBER_DEGREE: usize = 6;

/// A series in s₁…s₅: its terms of order 0, 1, 2 and so on.
pub(crate) type Series = Vec<Homogeneous>;

/// A block's degree in (s₁, s₂), in (s₃, s₄) and in s₅.
///
/// The block is a matrix by rows. With p the planar and q the vertical degree, the entry in row n and
/// column m multiplies s₁^(p−m) s₂^m s₃^(q−n) s₄^n s₅^fiber.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Degrees {
    pub planar: usize,
    pub vertical: usize,
    pub fiber: usize,
}

impl Degrees {
    /// The blocks of one order, as they are stored.
    pub fn of_order(order: usize) -> impl Iterator<Item = Self> {
        (0..=order.min(MAX_FIBER_DEGREE)).flat_map(move |fiber| {
            let rest = order - fiber;
            (0..=rest).map(move |vertical| Self { planar: rest - vertical, vertical, fiber })
        })
    }

    pub fn order(self) -> usize {
        self.planar + self.vertical + self.fiber
    }

    /// The number of terms.
    pub fn size(self) -> usize {
        (self.planar + 1) * (self.vertical + 1)
    }

    /// The powers of s₁…s₅ in the block's term number `index`.
    pub fn exponents(self, index: usize) -> [usize; 5] {
        let (row, column) = (index / (self.planar + 1), index % (self.planar + 1));
        [self.planar - column, column, self.vertical - row, row, self.fiber]
    }

    /// The block of a monomial and its index there.
    pub fn of_monomial([m1, m2, m3, m4, m5]: [usize; 5]) -> (Self, usize) {
        (Self { planar: m1 + m2, vertical: m3 + m4, fiber: m5 }, m4 * (m1 + m2 + 1) + m2)
    }

    /// The block's place among those of its order: after all with a lower power of s₅, by vertical degree.
    fn position(self) -> usize {
        self.fiber * (2 * self.order() + 3 - self.fiber) / 2 + self.vertical
    }
}

/// The terms of one order. A block that is exactly zero is empty, so the z symmetry and the style's
/// zeros cost neither memory nor time.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Homogeneous {
    order: usize,
    blocks: Vec<Vec<f64>>,
}

impl Homogeneous {
    /// From its blocks, in the order of [`Degrees::of_order`].
    pub fn from_blocks(order: usize, blocks: Vec<Vec<f64>>) -> Self {
        let is_zero = |block: &[f64]| block.iter().all(|&coefficient| coefficient == 0.0);
        let emptied = |block: Vec<f64>| if is_zero(&block) { Vec::new() } else { block };
        Self { order, blocks: blocks.into_iter().map(emptied).collect() }
    }

    pub fn zero(order: usize) -> Self {
        Self { order, blocks: Degrees::of_order(order).map(|_| Vec::new()).collect() }
    }

    pub fn monomial(coefficient: f64, exponents: [usize; 5]) -> Self {
        let mut terms = Self::zero(exponents.iter().sum());
        terms.add_term(coefficient, exponents);
        terms
    }

    pub fn order(&self) -> usize {
        self.order
    }

    pub fn block(&self, degrees: Degrees) -> &[f64] {
        &self.blocks[degrees.position()]
    }

    /// The blocks that are not zero.
    pub fn blocks(&self) -> impl Iterator<Item = (Degrees, &[f64])> {
        let all = Degrees::of_order(self.order).zip(self.blocks.iter().map(Vec::as_slice));
        all.filter(|(_, block)| !block.is_empty())
    }

    fn block_mut(&mut self, degrees: Degrees) -> &mut [f64] {
        let block = &mut self.blocks[degrees.position()];
        block.resize(degrees.size(), 0.0);
        block
    }

    pub fn add_term(&mut self, coefficient: f64, exponents: [usize; 5]) {
        if coefficient != 0.0 {
            let (degrees, index) = Degrees::of_monomial(exponents);
            self.block_mut(degrees)[index] += coefficient;
        }
    }

    /// Adds `factor` times other terms of the same order.
    pub fn add_multiple(&mut self, factor: f64, other: &Self) {
        if factor == 0.0 {
            return;
        }
        for (degrees, block) in other.blocks() {
            for (sum, term) in self.block_mut(degrees).iter_mut().zip(block) {
                *sum += factor * term;
            }
        }
    }

    /// A linear combination of terms of one order.
    pub fn combination<'a>(order: usize, parts: impl IntoIterator<Item = (f64, &'a Self)>) -> Self {
        let mut sum = Self::zero(order);
        for (factor, terms) in parts {
            sum.add_multiple(factor, terms);
        }
        sum
    }

    /// The derivative by the variable with this index, from 0. The order must be at least 1.
    pub fn derivative(&self, variable: usize) -> Self {
        let mut derivative = Self::zero(self.order - 1);
        for (degrees, block) in self.blocks() {
            for (index, coefficient) in block.iter().enumerate() {
                let mut exponents = degrees.exponents(index);
                let power = exponents[variable];
                exponents[variable] = power.saturating_sub(1);
                derivative.add_term(power as f64 * coefficient, exponents);
            }
        }
        derivative
    }
}
