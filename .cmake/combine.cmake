# Writes `sources` into about `count` translation units of like size, and lists those in `out`.
# Most of a file's time goes into the templates that all files share, so this is several times
# faster to compile or lint. Unlike CMake's unity builds, it gives each file a namespace of its
# own, after the headers, so that local names do not clash. A file that opens a named namespace
# defines what a header declared, and stays as it is.
function(flowshop_combine out name count)
  set(total 0)
  foreach(source IN LISTS ARGN)
    file(SIZE ${source} size)
    math(EXPR total "${total} + ${size}")
  endforeach()

  set(written 0)
  set(numbers "")
  foreach(source IN LISTS ARGN)
    file(SIZE ${source} size)
    math(EXPR number "(${written} + ${size} / 2) * ${count} / ${total}")
    math(EXPR written "${written} + ${size}")
    list(APPEND numbers ${number})

    cmake_path(GET source PARENT_PATH folder)
    file(STRINGS ${source} directives REGEX "^# *(include|if|else|elif|endif)")
    foreach(directive IN LISTS directives)
      if(directive MATCHES "^#include \"([^\"]+)\"" AND EXISTS ${folder}/${CMAKE_MATCH_1})
        set(directive "#include \"${folder}/${CMAKE_MATCH_1}\"")
      endif()
      string(APPEND headers_${number} "${directive}  // NOLINT\n")
    endforeach()

    set(body "#include \"${source}\"  // NOLINT\n")
    file(STRINGS ${source} is_shared REGEX "^namespace [a-z]|operator new")
    if(NOT is_shared)
      set(body "namespace file_${written} {\n${body}}\n")
    endif()
    string(APPEND bodies_${number} "${body}")
  endforeach()

  set(units "")
  list(REMOVE_DUPLICATES numbers)
  foreach(number IN LISTS numbers)
    set(unit ${PROJECT_BINARY_DIR}/combined/${name}_${number}.cpp)
    file(CONFIGURE OUTPUT ${unit} CONTENT "@headers_${number}@\n@bodies_${number}@" @ONLY)
    list(APPEND units ${unit})
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(${out} ${units} PARENT_SCOPE)
endfunction()
