include(basis.cmake)
