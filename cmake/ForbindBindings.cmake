# forbind_add_bindings(<name> [LIBRARY <target>] [TO <language>...] [INPUTS <file>...]
#                      [ONLY <glob>...] [SKIP <glob>...] [DEPENDS <target or file>...] [STRICT]
#                      [OUTPUT_DIRECTORY <dir>] [OPTIONS <key>=<value>...] [CONFIG <file>])
#
# The functions that it calls read its variables: `name`, `arg_*`, `out`, `work`, `FORBIND_PLAN_*`.

include("${CMAKE_CURRENT_LIST_DIR}/ForbindLibrary.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/ForbindGenerate.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/ForbindTimes.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/ForbindTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/ForbindModules.cmake")

function(forbind_add_bindings name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "STRICT" "LIBRARY;OUTPUT_DIRECTORY;CONFIG"
    "TO;INPUTS;ONLY;SKIP;DEPENDS;OPTIONS")
  _forbind_check_arguments()
  set(caller "forbind_add_bindings(${name})")
  _forbind_check_path("${caller}" "${CMAKE_CURRENT_BINARY_DIR}")
  _forbind_check_path("${caller}" "${arg_OUTPUT_DIRECTORY}")
  _forbind_check_paths("${caller}" arg_INPUTS)

  if(arg_LIBRARY)
    _forbind_real_target(arg_LIBRARY)
  endif()
  if(DEFINED arg_INPUTS)
    _forbind_absolute(arg_INPUTS "${CMAKE_CURRENT_SOURCE_DIR}" "${CMAKE_CURRENT_BINARY_DIR}")
    set(inputs_given TRUE)
  else()
    _forbind_fortran_sources(arg_INPUTS "${arg_LIBRARY}")
    set(inputs_given FALSE)
    if(NOT arg_INPUTS)
      _forbind_fail("'${arg_LIBRARY}' has no Fortran sources, so INPUTS must say what to bind.")
    endif()
  endif()
  _forbind_check_paths("${caller}" arg_INPUTS)

  if(DEFINED arg_CONFIG)
    cmake_path(ABSOLUTE_PATH arg_CONFIG NORMALIZE)
  elseif(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/forbind.toml")
    set(arg_CONFIG "${CMAKE_CURRENT_SOURCE_DIR}/forbind.toml")
  endif()

  if(NOT DEFINED arg_OUTPUT_DIRECTORY)
    set(arg_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  endif()
  cmake_path(ABSOLUTE_PATH arg_OUTPUT_DIRECTORY BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}"
    NORMALIZE)
  string(REGEX REPLACE "(.)/$" "\\1" out "${arg_OUTPUT_DIRECTORY}")
  # Definitions and flags can differ between configurations, and then so do the bindings.
  get_property(multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(multi_config)
    string(APPEND out "/$<CONFIG>")
  endif()
  set(work "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.forbind")

  _forbind_job_arguments(job)
  _forbind_write_plan("${job}")
  include("${work}/plan.cmake")
  _forbind_add_time_check()
  _forbind_add_generator("${job}")

  _forbind_add_glue()
  foreach(language IN LISTS FORBIND_PLAN_TARGETS)
    cmake_language(CALL _forbind_add_${language})
  endforeach()

  # The library may gain sources, dependencies and flags after this call.
  _forbind_flags_directory(directory)
  set_target_properties(${name}_generate PROPERTIES
    FORBIND_LIBRARY "${arg_LIBRARY}"
    FORBIND_DIRECTORY "${directory}"
    FORBIND_WORK "${work}"
    FORBIND_SOURCE_FORM_FLAGS "${FORBIND_PLAN_SOURCE_FORM_FLAGS}"
    FORBIND_INPUTS "${arg_INPUTS}"
    FORBIND_INPUTS_GIVEN "${inputs_given}"
    FORBIND_LANGUAGE "${FORBIND_PLAN_LANGUAGE}")
  cmake_language(EVAL CODE
    "cmake_language(DEFER DIRECTORY \"\${CMAKE_SOURCE_DIR}\" CALL _forbind_finish ${name})")
endfunction()

function(_forbind_fail text)
  message(FATAL_ERROR "forbind_add_bindings(${name}): ${text}")
endfunction()

function(_forbind_check_arguments)
  if(NOT name MATCHES "^[A-Za-z][A-Za-z0-9_]*$")
    _forbind_fail("a name starts with a letter, and holds letters, digits and underscores.")
  endif()

  # A misspelt keyword that follows a list looks like one more item of that list.
  set(unknown ${arg_UNPARSED_ARGUMENTS})
  foreach(word IN LISTS arg_TO arg_INPUTS arg_DEPENDS arg_OPTIONS)
    if(word MATCHES "^[A-Z_]+$" AND NOT TARGET "${word}"
       AND NOT EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${word}")
      list(APPEND unknown "${word}")
    endif()
  endforeach()
  if(NOT "${unknown}" STREQUAL "")
    list(GET unknown 0 word)
    _forbind_fail("unknown keyword '${word}'. The keywords are LIBRARY, TO, INPUTS, ONLY, SKIP, \
DEPENDS, STRICT, OUTPUT_DIRECTORY, OPTIONS and CONFIG. The languages after TO are in lower case.")
  endif()

  # An empty list of things to leave out, wait for or set is no mistake.
  list(REMOVE_ITEM arg_KEYWORDS_MISSING_VALUES SKIP DEPENDS OPTIONS)
  if(arg_KEYWORDS_MISSING_VALUES)
    list(GET arg_KEYWORDS_MISSING_VALUES 0 word)
    _forbind_fail("${word} needs a value.")
  endif()
  if(NOT DEFINED arg_LIBRARY AND NOT DEFINED arg_INPUTS)
    _forbind_fail("give LIBRARY, INPUTS or both.")
  endif()
  if(DEFINED arg_LIBRARY AND NOT TARGET "${arg_LIBRARY}")
    _forbind_fail("LIBRARY '${arg_LIBRARY}' is not a target. Call add_library first.")
  endif()
endfunction()
