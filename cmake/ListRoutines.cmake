# cmake -DNM=nm -DARCHIVE=libhouseig.a -DOUTPUT=routines.h -P ListRoutines.cmake
# Writes ROUTINE(name) for each Fortran routine behind the library's calls of CBLAS and LAPACKE.

execute_process(COMMAND ${NM} --undefined-only ${ARCHIVE} OUTPUT_VARIABLE symbols
                COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "(cblas|LAPACKE)_[a-z0-9]+" names "${symbols}")
list(TRANSFORM names REPLACE "^(cblas|LAPACKE)_" "")
list(APPEND names lsame) # LAPACKE compares its letters with this
list(REMOVE_DUPLICATES names)
list(TRANSFORM names REPLACE "(.+)" "ROUTINE(\\1)\n")
file(WRITE ${OUTPUT} ${names})
