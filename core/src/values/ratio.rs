use rust_decimal::Decimal;

/// A conversion factor kept as a fraction, so that a chain of conversions divides once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ratio {
    over: Decimal,
    under: Decimal,
}

impl Ratio {
    pub(crate) const ONE: Self = Self::new(Decimal::ONE, Decimal::ONE);

    pub(crate) const fn new(over: Decimal, under: Decimal) -> Self {
        Self { over, under }
    }

    pub(crate) fn times(self, other: Self) -> Option<Self> {
        Some(Self::new(self.over.checked_mul(other.over)?, self.under.checked_mul(other.under)?))
    }

    pub(crate) fn inverse(self) -> Self {
        Self::new(self.under, self.over)
    }

    pub(crate) fn of(self, value: Decimal) -> Option<Decimal> {
        value.checked_mul(self.over)?.checked_div(self.under)
    }
}
