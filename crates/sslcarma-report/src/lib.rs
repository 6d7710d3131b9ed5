//! Tables, figures and the HTML report of sslcarma.
