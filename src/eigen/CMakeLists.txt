houseig_sources(eigs SOURCES eigs.c problem/effort.c problem/goal.c problem/least.c)
houseig_sources(solver SCALARS d s z c SOURCES
  complete.c costs.c course.c driver.c guesses.c interval.c limits.c mend.c plan.c result.c
  search.c shift.c slices.c solve.c survey.c verify.c
  check/allowance.c check/complement.c check/definite.c check/errors.c check/inertia.c
  check/measure.c
  method/aim.c method/davidson.c method/dense.c method/lanczos.c method/orthonormalise.c
  method/power.c method/purify.c method/restart.c method/ritz.c method/starts.c method/subspace.c
  transform/border.c transform/filter.c transform/inverse.c transform/polynomial.c
  transform/preconditioner.c transform/solve.c transform/transform.c
  locked/gram.c locked/locked.c locked/project.c
  problem/accuracy.c problem/factoring.c problem/mass.c problem/problem.c problem/products.c
  problem/recurrence.c problem/sentinel.c)
