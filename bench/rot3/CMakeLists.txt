enable_language(CXX)
find_package(Eigen3 NO_MODULE QUIET)
if(NOT Eigen3_FOUND)
  message(STATUS "Leaving out bench_eig3, which needs Eigen")
  return()
endif()

add_executable(bench_eig3 eig3.cpp peers.cpp)
target_compile_features(bench_eig3 PRIVATE cxx_std_17)
target_compile_options(bench_eig3 PRIVATE -Wall -Wextra)
set_source_files_properties(peers.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native;-DNDEBUG")
find_package(OpenMP REQUIRED COMPONENTS CXX)
target_link_libraries(bench_eig3 PRIVATE houseig Eigen3::Eigen OpenMP::OpenMP_CXX
                                         ${HOUSEIG_DEPENDENCIES})
