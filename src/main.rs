//! The `ips` executable.

fn main() {}
