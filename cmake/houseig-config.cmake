# find_package(houseig [COMPONENTS mumps mpi petsc fortran]) gives houseig::houseig (shared),
# houseig::static, and houseig::NAME for each component.

include(CMakeFindDependencyMacro)
include("${CMAKE_CURRENT_LIST_DIR}/houseig-targets.cmake")

foreach(houseig_component IN LISTS houseig_FIND_COMPONENTS)
  include("${CMAKE_CURRENT_LIST_DIR}/houseig-${houseig_component}.cmake" OPTIONAL)
  if(TARGET houseig::${houseig_component})
    set(houseig_${houseig_component}_FOUND TRUE)
  elseif(houseig_FIND_REQUIRED_${houseig_component})
    set(houseig_FOUND FALSE)
    set(houseig_NOT_FOUND_MESSAGE "The component ${houseig_component} is not available.")
  endif()
endforeach()
