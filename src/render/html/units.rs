//! The layout measures in hundredths of an em.

/// A length of the layout as a number of ems, to one decimal.
pub(super) fn ems(hundredths: impl std::borrow::Borrow<u32>) -> f64 {
    (f64::from(*hundredths.borrow()) / 10.0).round() / 10.0
}
