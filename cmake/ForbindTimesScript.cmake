# cmake -DWORK=<folder> -P <this file>: the step that ForbindTimes.cmake adds.

cmake_minimum_required(VERSION 3.25)

set(restored "")
if(EXISTS "${WORK}/checked")
  file(READ "${WORK}/sources" files)
  file(GLOB depfiles "${WORK}/*.d")
  foreach(depfile IN LISTS depfiles)
    # The generator writes its target, and then one file to a line.
    file(READ "${depfile}" text)
    string(REPLACE "\\ " " " text "${text}")
    string(REPLACE " \\\n  " ";" text "${text}")
    string(STRIP "${text}" text)
    list(POP_FRONT text)
    list(APPEND files ${text})
  endforeach()
  if(files)
    execute_process(
      COMMAND find -L ${files} -prune -newercc "${WORK}/checked" ! -newer "${WORK}/checked"
      OUTPUT_VARIABLE restored ERROR_QUIET)
  endif()
endif()
if(NOT restored STREQUAL "" OR NOT EXISTS "${WORK}/restored")
  file(TOUCH "${WORK}/restored")
endif()
file(TOUCH "${WORK}/checked")
