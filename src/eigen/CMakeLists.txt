houseig_sources(eigs SOURCES eigs.c)
houseig_sources(solver SCALARS d s z c
                SOURCES border.c check.c deflate.c dense.c driver.c filter.c lanczos.c mass.c
                        orthonormalise.c plan.c power.c problem.c purify.c recurrence.c restart.c
                        result.c ritz.c
                        shift.c survey.c tolerance.c transform.c verify.c)
