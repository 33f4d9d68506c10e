//! Linear expressions with integer coefficients.

use std::ops::{Add, Neg, Sub};

use num_bigint::BigInt;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

pub type Variable = u32;

/// A value for each variable. One that is missing is 0.
pub type Model = FxHashMap<Variable, BigInt>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    /// Sorted by variable. No coefficient is 0.
    pub parts: Vec<(Variable, BigInt)>,
    pub constant: BigInt,
}

impl Sum {
    pub fn number(constant: impl Into<BigInt>) -> Self {
        Self { parts: Vec::new(), constant: constant.into() }
    }

    pub fn variable(variable: Variable) -> Self {
        Self { parts: vec![(variable, BigInt::one())], constant: BigInt::ZERO }
    }

    pub fn as_number(&self) -> Option<&BigInt> {
        self.parts.is_empty().then_some(&self.constant)
    }

    pub fn coefficient(&self, variable: Variable) -> Option<&BigInt> {
        self.parts.binary_search_by_key(&variable, |part| part.0).ok().map(|index| &self.parts[index].1)
    }

    pub fn times(&self, factor: &BigInt) -> Self {
        let parts = self.parts.iter().filter(|_| !factor.is_zero());
        Self { parts: parts.map(|(v, c)| (*v, c * factor)).collect(), constant: &self.constant * factor }
    }

    pub fn plus(mut self, amount: impl Into<BigInt>) -> Self {
        self.constant += amount.into();
        self
    }

    /// Puts `value` in the place of `variable`, and says whether that occurred.
    pub fn replace(&mut self, variable: Variable, value: &Self) -> bool {
        let Ok(index) = self.parts.binary_search_by_key(&variable, |part| part.0) else { return false };
        let (_, coefficient) = self.parts.remove(index);
        *self = &*self + &value.times(&coefficient);
        true
    }

    pub fn value(&self, model: &Model) -> BigInt {
        self.parts.iter().filter_map(|(v, c)| Some(model.get(v)? * c)).sum::<BigInt>() + &self.constant
    }

    /// A measure of the work that one operation on the sum takes.
    pub fn weight(&self) -> u64 {
        let words = |number: &BigInt| (1 + number.bits() / 256).pow(2);
        self.parts.iter().map(|part| words(&part.1)).sum::<u64>() + words(&self.constant)
    }
}

impl Add for &Sum {
    type Output = Sum;

    fn add(self, other: Self) -> Sum {
        let mut parts = [&self.parts[..], &other.parts[..]].concat();
        parts.sort_by_key(|part| part.0);
        parts.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 += &later.1;
            }
            same
        });
        parts.retain(|part| !part.1.is_zero());
        Sum { parts, constant: &self.constant + &other.constant }
    }
}

impl Neg for &Sum {
    type Output = Sum;

    fn neg(self) -> Sum {
        Sum { parts: self.parts.iter().map(|(v, c)| (*v, -c)).collect(), constant: -&self.constant }
    }
}

impl Sub for &Sum {
    type Output = Sum;

    fn sub(self, other: Self) -> Sum {
        self + &-other
    }
}
