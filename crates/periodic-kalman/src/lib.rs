//! A fast Kalman filter, smoother and likelihood gradient for periodic state-space systems.
