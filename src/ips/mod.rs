pub fn solve(_: &mut crate::simplex::Simplex, _: &mut crate::model::Monitor) -> Result<crate::simplex::Verdict, crate::model::Stop> { todo!() }
