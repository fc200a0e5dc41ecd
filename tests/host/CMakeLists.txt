foreach(scalar d s z c)
  houseig_test(host_shared_${scalar} SOURCES shared.c LABELS host)
  target_compile_definitions(test_host_shared_${scalar} PRIVATE SCALAR_${scalar})
  # LLVM's OpenMP leaks when a team that it keeps has to grow, which the sanitizers would report.
  set_tests_properties(host_shared_${scalar} PROPERTIES ENVIRONMENT KMP_HOT_TEAMS_MAX_LEVEL=0)
endforeach()

find_package(Threads REQUIRED)
houseig_test(host SOURCES hosts.c LIBRARIES Threads::Threads LABELS host)
set_tests_properties(host PROPERTIES TIMEOUT 300)
foreach(setting OMP_THREAD_LIMIT=1 OMP_THREAD_LIMIT=3 OMP_MAX_ACTIVE_LEVELS=0 OMP_DYNAMIC=true)
  add_test(NAME host.${setting} COMMAND test_host)
  set_tests_properties(host.${setting} PROPERTIES LABELS host TIMEOUT 300
                       ENVIRONMENT "${setting};OMP_NUM_THREADS=4,4;HOUSEIG_SHORT_TEAM=1")
endforeach()
