//! Intraday realized variance from the price files that vendors export.
