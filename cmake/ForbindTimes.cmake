# Build tools miss a file that is restored with an older time. This step finds it by the inode's
# change time, and then touches a witness that the generator and the library's objects depend on.

function(_forbind_add_time_check)
  set(witness "${work}/restored")
  set(command "${CMAKE_COMMAND}" "-DWORK=${work}"
    -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/ForbindTimesScript.cmake")
  if(NOT EXISTS "${witness}")
    file(TOUCH "${witness}")
  endif()
  if(CMAKE_HOST_WIN32 OR (DEFINED FORBIND_CHECK_TIMES AND NOT FORBIND_CHECK_TIMES))
    add_custom_target(${name}__times)
  elseif(NOT CMAKE_GENERATOR MATCHES "Ninja")
    add_custom_target(${name}__times COMMAND ${command} VERBATIM)
  elseif(FORBIND_CHECK_TIMES)
    add_custom_target(${name}__times COMMAND ${command} BYPRODUCTS "${witness}"
      COMMENT "Looking for restored files of ${name}" VERBATIM)
  else()
    # A step that always ran would cost Ninja its "no work to do". One that runs after any edit
    # still keeps the generator from seeing a file that the library's objects have missed.
    set(present "")
    foreach(input IN LISTS arg_INPUTS)
      get_source_file_property(generated "${input}" GENERATED)
      if(EXISTS "${input}" AND NOT generated)
        list(APPEND present "${input}")
      endif()
    endforeach()
    add_custom_command(OUTPUT "${work}/checked" BYPRODUCTS "${witness}" COMMAND ${command}
      DEPENDS ${present} COMMENT "Looking for restored files of ${name}" VERBATIM)
    add_custom_target(${name}__times DEPENDS "${work}/checked")
  endif()
endfunction()

# Compiles a target's sources again when the witness is touched, and gives those sources.
function(_forbind_depend_on_witness result target work)
  _forbind_known_sources(sources "${target}")
  get_target_property(imported "${target}" IMPORTED)
  if(sources AND NOT imported)
    add_dependencies("${target}" ${name}__times)
    set_property(SOURCE ${sources} TARGET_DIRECTORY "${target}" APPEND
      PROPERTY OBJECT_DEPENDS "${work}/restored")
  endif()
  set(${result} "${sources}" PARENT_SCOPE)
endfunction()
