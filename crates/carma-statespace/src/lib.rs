//! CARMA processes with a periodic jump driver: state-space form, moments and exact simulation.
