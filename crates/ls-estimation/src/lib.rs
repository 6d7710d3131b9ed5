//! Least-squares, quasi-likelihood and pathwise estimation of semi-Lévy CARMA processes.
