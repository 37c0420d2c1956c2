#![no_main]

use ips_fuzz::{MODEL, check_refusal, file};
use ips_lp::io;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match io::read_basis(file(bytes), &MODEL) {
    Ok(basis) => {
        let mut written = Vec::new();
        io::write_basis(&MODEL, &basis, &mut written).unwrap();
        let copy = io::read_basis(file(&written), &MODEL).unwrap();
        assert_eq!((copy.columns.len(), copy.rows.len()), (MODEL.column_count(), MODEL.row_count()));
        assert_eq!(copy.columns, basis.columns);
        // A nonbasic row is written beside a basic column, so a basis with too few of those cannot be written whole.
        let basic = basis.columns.iter().chain(&basis.rows).filter(|&&status| status == ips_lp::BasisStatus::Basic);
        assert!(copy.rows == basis.rows || basic.count() < MODEL.row_count());
    }
    Err(error) => check_refusal(&error),
});
