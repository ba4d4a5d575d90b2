# forbind_transform_target(TARGET <target> CONFIG <file> MODE <mode> [SOURCES <path>...]
#                          [SEEDS <routine>...] [CPP] [INCLUDES <dir>...] [DEFINITIONS <def>...]
#                          [OUTPUT_DIRECTORY <dir>] [PLAN <file>])
#
# Puts the transformed files in place of a target's sources. See docs/transformations.md.

function(forbind_transform_target)
  cmake_parse_arguments(PARSE_ARGV 0 arg "CPP" "TARGET;CONFIG;MODE;OUTPUT_DIRECTORY;PLAN"
    "SOURCES;SEEDS;INCLUDES;DEFINITIONS")
  _forbind_transform_check()
  set(caller "forbind_transform_target(${arg_TARGET})")
  foreach(path CMAKE_CURRENT_BINARY_DIR arg_OUTPUT_DIRECTORY arg_PLAN arg_CONFIG)
    _forbind_check_path("${caller}" "${${path}}")
  endforeach()
  _forbind_check_paths("${caller}" arg_SOURCES)
  get_target_property(home "${arg_TARGET}" SOURCE_DIR)
  get_target_property(listed "${arg_TARGET}" SOURCES)
  set(work "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${arg_TARGET}.transform")
  if(NOT DEFINED arg_OUTPUT_DIRECTORY)
    set(arg_OUTPUT_DIRECTORY "${arg_TARGET}-${arg_MODE}")
  endif()
  if(NOT DEFINED arg_PLAN)
    set(arg_PLAN "${work}/plan.cmake")
  endif()
  foreach(path arg_OUTPUT_DIRECTORY arg_PLAN)
    cmake_path(ABSOLUTE_PATH ${path} BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  endforeach()
  string(REGEX REPLACE "(.)/$" "\\1" out "${arg_OUTPUT_DIRECTORY}")

  _forbind_transform_arguments(arguments)
  # The file is a dependency of the rule, so it must keep its time when nothing changed.
  file(WRITE "${work}/arguments.new" "${arguments}")
  file(COPY_FILE "${work}/arguments.new" "${work}/arguments" ONLY_IF_DIFFERENT)
  set(command ${FORBIND_COMMAND} transform "--arguments=${work}/arguments")
  execute_process(COMMAND ${command} ERROR_VARIABLE errors RESULT_VARIABLE status)
  if(NOT errors STREQUAL "")
    # NOTICE keeps the lines as they are, so that editors can follow their locations.
    message(NOTICE "${errors}")
  endif()
  if(NOT status EQUAL 0)
    _forbind_transform_fail("the transformation failed (${status}).")
  endif()
  include("${arg_PLAN}")
  _forbind_check_paths("${caller}" LOKI_SOURCES_TO_TRANSFORM)

  _forbind_transform_rule()
  _forbind_transform_replace_sources()
  foreach(list TRANSFORM APPEND REMOVE)
    set(LOKI_SOURCES_TO_${list} "${LOKI_SOURCES_TO_${list}}" PARENT_SCOPE)
  endforeach()
endfunction()

function(_forbind_transform_fail text)
  message(FATAL_ERROR "forbind_transform_target(${arg_TARGET}): ${text}")
endfunction()

function(_forbind_transform_check)
  # A misspelt keyword that follows a list looks like one more item of that list.
  set(unknown ${arg_UNPARSED_ARGUMENTS})
  foreach(word IN LISTS arg_SOURCES arg_INCLUDES)
    if(word MATCHES "^[A-Z_]+$" AND NOT EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${word}")
      list(APPEND unknown "${word}")
    endif()
  endforeach()
  if(NOT "${unknown}" STREQUAL "")
    list(GET unknown 0 word)
    _forbind_transform_fail("unknown keyword '${word}'. The keywords are TARGET, CONFIG, MODE, \
SOURCES, SEEDS, CPP, INCLUDES, DEFINITIONS, OUTPUT_DIRECTORY and PLAN.")
  endif()
  foreach(keyword TARGET CONFIG MODE)
    if("${arg_${keyword}}" STREQUAL "")
      _forbind_transform_fail("${keyword} needs a value.")
    endif()
  endforeach()
  if(NOT TARGET "${arg_TARGET}")
    _forbind_transform_fail("this is not a target. Call add_library or add_executable first.")
  endif()
  if(TARGET "${arg_TARGET}_transform")
    _forbind_transform_fail("this target is transformed already. List all steps in one pipeline.")
  endif()
endfunction()

# The target's own list, or that of a property, without generator expressions.
function(_forbind_transform_known result property)
  get_property(values TARGET "${arg_TARGET}" PROPERTY ${property})
  string(REGEX REPLACE "\\$<BUILD_INTERFACE:([^<>]*)>" "\\1" values "${values}")
  string(GENEX_STRIP "${values}" values)
  set(${result} "${values}" PARENT_SCOPE)
endfunction()

# One argument to a line, so that nothing needs quoting.
function(_forbind_transform_arguments result)
  cmake_path(ABSOLUTE_PATH arg_CONFIG NORMALIZE)
  set(text "--config=${arg_CONFIG}\n--mode=${arg_MODE}\n--build=${out}\n--plan-file=${arg_PLAN}\n")
  string(APPEND text "--depfile=${work}/transform.d\n--read-list=${work}/read.cmake\n")
  string(APPEND text "--compiler=${CMAKE_Fortran_COMPILER}\n")
  string(TOUPPER "${CMAKE_BUILD_TYPE}" configuration)
  get_target_property(directory "${arg_TARGET}" BINARY_DIR)
  foreach(variable CMAKE_Fortran_FLAGS CMAKE_Fortran_FLAGS_${configuration})
    get_directory_property(flags DIRECTORY "${directory}" DEFINITION ${variable})
    string(APPEND text "--fflags=${flags}\n")
  endforeach()
  _forbind_transform_known(options COMPILE_OPTIONS)
  foreach(option IN LISTS options)
    string(REGEX REPLACE "^SHELL:" "" option "${option}")
    string(APPEND text "--fflags=${option}\n")
  endforeach()
  if(arg_CPP)
    string(APPEND text "--cpp\n")
  endif()

  if(NOT DEFINED arg_SOURCES)
    _forbind_fortran_sources(arg_SOURCES "${arg_TARGET}")
  endif()
  foreach(path IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH path NORMALIZE)
    string(APPEND text "--source=${path}\n")
  endforeach()

  _forbind_transform_known(includes INCLUDE_DIRECTORIES)
  foreach(path IN LISTS arg_INCLUDES includes)
    cmake_path(ABSOLUTE_PATH path NORMALIZE)
    string(APPEND text "--include=${path}\n")
  endforeach()
  _forbind_transform_known(definitions COMPILE_DEFINITIONS)
  get_directory_property(inherited DIRECTORY "${home}" COMPILE_DEFINITIONS)
  string(GENEX_STRIP "${inherited}" inherited)
  _forbind_append_lines(text "--define=" ${inherited} ${definitions} ${arg_DEFINITIONS})
  _forbind_append_lines(text "--seed=" ${arg_SEEDS})
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

# An edit may add a file to the plan, and the same build must then compile that file.
function(_forbind_transform_rule)
  set(stamp "${out}/.transform-${arg_MODE}.pkgd")
  if(CMAKE_GENERATOR MATCHES "Ninja")
    # Ninja makes the included plan first, and configures again only if that changed.
    add_custom_command(
      OUTPUT "${stamp}"
      BYPRODUCTS "${arg_PLAN}" ${LOKI_SOURCES_TO_APPEND}
      COMMAND ${command}
      DEPENDS "${work}/arguments"
      DEPFILE "${work}/transform.d"
      COMMENT "Transforming ${arg_TARGET}"
      VERBATIM)
    add_custom_target("${arg_TARGET}_transform" DEPENDS "${stamp}")
  else()
    # Other tools settle the list of files before any rule runs, so the work is done on configuring.
    include("${work}/read.cmake")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
      ${FORBIND_TRANSFORM_READ} ${LOKI_SOURCES_TO_APPEND})
    add_custom_target("${arg_TARGET}_transform")
  endif()
  add_dependencies("${arg_TARGET}" "${arg_TARGET}_transform")
endfunction()

function(_forbind_transform_replace_sources)
  set(kept "")
  foreach(source IN LISTS listed)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${home}" NORMALIZE OUTPUT_VARIABLE path)
    if(NOT path IN_LIST LOKI_SOURCES_TO_REMOVE)
      list(APPEND kept "${source}")
    endif()
  endforeach()
  set_property(TARGET "${arg_TARGET}" PROPERTY SOURCES ${kept} ${LOKI_SOURCES_TO_APPEND})
  set_property(TARGET "${arg_TARGET}" APPEND PROPERTY INCLUDE_DIRECTORIES "${out}")
  _forbind_track_includes("${arg_TARGET}" "${LOKI_SOURCES_TO_TRANSFORM}")

  # An output is compiled as its source would be, and finds the includes that lie beside that.
  foreach(source output IN ZIP_LISTS LOKI_SOURCES_TO_TRANSFORM LOKI_SOURCES_TO_APPEND)
    if(NOT DEFINED source)
      break()
    endif()
    cmake_path(GET source PARENT_PATH folder)
    foreach(property COMPILE_DEFINITIONS COMPILE_FLAGS COMPILE_OPTIONS Fortran_FORMAT
            Fortran_PREPROCESS INCLUDE_DIRECTORIES)
      get_property(value SOURCE "${source}" TARGET_DIRECTORY "${arg_TARGET}" PROPERTY ${property})
      if(property STREQUAL "INCLUDE_DIRECTORIES")
        list(PREPEND value "${folder}")
      endif()
      if(NOT "${value}" STREQUAL "")
        set_property(SOURCE "${output}" TARGET_DIRECTORY "${arg_TARGET}"
          PROPERTY ${property} "${value}")
      endif()
    endforeach()
  endforeach()
endfunction()
