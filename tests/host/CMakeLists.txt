foreach(scalar d s z c)
  houseig_test(host_shared_${scalar} SOURCES shared.c LABELS host)
  target_compile_definitions(test_host_shared_${scalar} PRIVATE SCALAR_${scalar})
endforeach()
