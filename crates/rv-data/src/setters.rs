//! The setters that all of this crate's builders share.

/// Gives a builder one method for each `field: type`, which takes that type and replaces the field.
macro_rules! setters {
    ($($(#[$doc:meta])+ $field:ident: $type:ty,)+) => {$(
        $(#[$doc])+
        pub fn $field(self, $field: $type) -> Self {
            Self { $field: $field.into(), ..self }
        }
    )+};
}
pub(crate) use setters;
