# Runs the generator: once while configuring, for the plan, and then as a step of the build.

# Appends one line of an argument file for each value.
function(_forbind_append_lines variable prefix)
  set(text "${${variable}}")
  foreach(value IN LISTS ARGN)
    string(APPEND text "${prefix}${value}\n")
  endforeach()
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# The same, for a list that a generator expression gives.
function(_forbind_append_expression variable prefix expression)
  set(joined "$<JOIN:${expression},\n${prefix}>")
  set(${variable} "${${variable}}$<$<NOT:$<STREQUAL:${joined},>>:${prefix}${joined}\n>" PARENT_SCOPE)
endfunction()

# The arguments that are known while configuring, one to a line.
function(_forbind_job_arguments result)
  set(job "--name=${name}\n")
  _forbind_append_lines(job "" ${arg_INPUTS})
  _forbind_append_lines(job "--to=" ${arg_TO})
  _forbind_append_lines(job "--only=" ${arg_ONLY})
  _forbind_append_lines(job "--skip=" ${arg_SKIP})
  _forbind_append_lines(job "--option=" ${arg_OPTIONS})
  _forbind_append_lines(job "--config=" ${arg_CONFIG})
  if(arg_STRICT)
    string(APPEND job "--strict\n")
  endif()
  string(APPEND job "--tool=FC=${CMAKE_Fortran_COMPILER}\n" "--tool=CC=${CMAKE_C_COMPILER}\n"
    "--tool=CXX=${CMAKE_CXX_COMPILER}\n")
  set(${result} "${job}" PARENT_SCOPE)
endfunction()

function(_forbind_write_plan job)
  # Splicers and headers must be found now. What is in generator expressions cannot be known yet.
  set(pending ${arg_LIBRARY})
  if(arg_LIBRARY)
    _forbind_linked_targets(linked "${arg_LIBRARY}")
    list(APPEND pending ${linked})
  endif()
  foreach(target IN LISTS pending)
    foreach(flag_and_property "include;INCLUDE_DIRECTORIES" "define;COMPILE_DEFINITIONS")
      list(POP_FRONT flag_and_property flag property)
      get_property(values TARGET "${target}" PROPERTY INTERFACE_${property})
      if(target STREQUAL arg_LIBRARY)
        get_property(own TARGET "${target}" PROPERTY ${property})
        list(PREPEND values ${own})
      endif()
      string(REGEX REPLACE "\\$<BUILD_INTERFACE:([^<>]*)>" "\\1" values "${values}")
      string(GENEX_STRIP "${values}" values)
      _forbind_append_lines(job "--${flag}=" ${values})
    endforeach()
  endforeach()
  # What add_compile_definitions gives is not yet part of the target's property.
  if(arg_LIBRARY)
    _forbind_flags_directory(directory)
    get_directory_property(values DIRECTORY "${directory}" COMPILE_DEFINITIONS)
    string(GENEX_STRIP "${values}" values)
    _forbind_append_lines(job "--define=" ${values})
  endif()

  # Which of the two languages a header has is not known yet.
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  foreach(language C CXX)
    string(APPEND job
      "--tool=${language}FLAGS=${CMAKE_${language}_FLAGS} ${CMAKE_${language}_FLAGS_${type}}\n")
  endforeach()

  file(WRITE "${work}/plan.arguments" "${job}--output=${arg_OUTPUT_DIRECTORY}\n")
  execute_process(
    COMMAND ${FORBIND_COMMAND} plan --outline --format cmake "--arguments=${work}/plan.arguments"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    OUTPUT_FILE "${work}/plan.cmake"
    ERROR_VARIABLE errors
    RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    # NOTICE keeps the lines as they are, so that editors can follow their locations.
    message(NOTICE "${errors}")
    _forbind_fail("Forbind could not plan the bindings (${status}).")
  endif()
endfunction()

# The library's flags for one language, as lines with generator expressions.
function(_forbind_append_flags variable language option)
  set(text "${${variable}}")
  set(flags "${CMAKE_${language}_COMPILER_ARG1}")
  if(CMAKE_${language}_COMPILER_TARGET AND CMAKE_${language}_COMPILE_OPTIONS_TARGET)
    string(APPEND flags
      " ${CMAKE_${language}_COMPILE_OPTIONS_TARGET}${CMAKE_${language}_COMPILER_TARGET}")
  endif()
  if(CMAKE_SYSROOT AND CMAKE_${language}_COMPILE_OPTIONS_SYSROOT)
    string(APPEND flags " \"${CMAKE_${language}_COMPILE_OPTIONS_SYSROOT}${CMAKE_SYSROOT}\"")
  endif()
  string(APPEND text "--${option}s=${flags}\n")
  foreach(property FORBIND_FLAGS FORBIND_FLAGS_$<UPPER_CASE:$<CONFIG>>)
    string(APPEND text "--${option}s=$<TARGET_PROPERTY:${name}_generate,${property}>\n")
  endforeach()
  if(arg_LIBRARY)
    string(APPEND text
      "--${option}s=$<TARGET_GENEX_EVAL:${arg_LIBRARY},$<TARGET_PROPERTY:${arg_LIBRARY},COMPILE_FLAGS>>\n")
    _forbind_append_expression(text "--${option}=" "${library_COMPILE_OPTIONS}")
  endif()
  if(arg_LIBRARY AND language STREQUAL "Fortran")
    foreach(form FIXED FREE)
      string(APPEND text "$<$<STREQUAL:$<TARGET_PROPERTY:${arg_LIBRARY},Fortran_FORMAT>,${form}>:"
        "--fflags=${CMAKE_Fortran_FORMAT_${form}_FLAG}\n>")
    endforeach()
    string(APPEND text "$<$<BOOL:$<TARGET_PROPERTY:${name}_generate,FORBIND_PREPROCESS>>:"
      "--fflags=${CMAKE_Fortran_COMPILE_OPTIONS_PREPROCESS_ON}\n>")
  endif()
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

function(_forbind_add_generator job)
  set(language "${FORBIND_PLAN_LANGUAGE}")
  _forbind_require_languages(${language})
  string(APPEND job "--output=${out}\n")
  if(arg_LIBRARY)
    _forbind_library_settings("${arg_LIBRARY}")
    _forbind_append_expression(job "--include=" "${library_INCLUDE_DIRECTORIES}")
    _forbind_append_expression(job "--include="
      "$<TARGET_PROPERTY:${name}_generate,FORBIND_LINKED_MODULES>")
    _forbind_append_expression(job "--define=" "${library_COMPILE_DEFINITIONS}")
    set(context TARGET "${arg_LIBRARY}")
  else()
    set(context "")
  endif()
  set(unbound "")
  if(language STREQUAL "Fortran")
    _forbind_append_flags(job Fortran fflag)
    # The library's other files are not bound, but the inputs may use their modules.
    if(arg_LIBRARY AND NOT FORBIND_PLAN_GLUE_IS_PART_OF_LIBRARY)
      _forbind_fortran_sources(unbound "${arg_LIBRARY}")
      list(REMOVE_ITEM unbound ${arg_INPUTS})
      _forbind_append_lines(job "--source=" ${unbound})
    endif()
  else()
    _forbind_append_flags(job ${language} cflag)
  endif()
  # CMake rewrites this file only when its text changes, so a changed flag runs the generator.
  set(arguments "${work}/$<CONFIG>.arguments")
  file(GENERATE OUTPUT "${arguments}" CONTENT "${job}"
    CONDITION "$<COMPILE_LANGUAGE:${language}>" ${context})

  # Ninja notices a deleted byproduct by itself. Makefiles must be told.
  set(watch_outputs "")
  if(CMAKE_GENERATOR MATCHES "Makefiles")
    set(watch_outputs "--depfile-outputs")
  endif()
  set(stamp "${out}/.${name}.pkgd")
  set(depfile "${work}/$<CONFIG>.d")
  _forbind_outputs(outputs ${FORBIND_PLAN_OUTPUTS})
  add_custom_command(
    OUTPUT "${stamp}"
    BYPRODUCTS ${outputs}
    COMMAND ${FORBIND_COMMAND} generate "--arguments=${arguments}" "--depfile=${depfile}"
      ${watch_outputs}
    DEPENDS ${arg_INPUTS} ${unbound} ${arg_DEPENDS} "${arguments}" "${FORBIND_IDENTITY}"
      "${work}/restored"
    DEPFILE "${depfile}"
    COMMENT "Checking the bindings of ${name}"
    VERBATIM)
  add_custom_target(${name}_generate DEPENDS "${stamp}")
  add_dependencies(${name}_generate ${name}__times)

  # Where an edit can add a file to compile, the same build first configures again.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
    ${FORBIND_PLAN_CONFIGURE_DEPENDS} "${FORBIND_IDENTITY}")
endfunction()

function(_forbind_outputs result)
  set(paths "")
  foreach(path IN LISTS ARGN)
    list(APPEND paths "${out}/${path}")
  endforeach()
  set(${result} "${paths}" PARENT_SCOPE)
endfunction()

function(_forbind_require_languages)
  foreach(language IN LISTS ARGN)
    if(NOT CMAKE_${language}_COMPILER_LOADED)
      _forbind_fail("these bindings need ${language}. Add it to the LANGUAGES of project().")
    endif()
  endforeach()
endfunction()
