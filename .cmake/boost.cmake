# Defines Boost::headers. `mode` is REQUIRED or QUIET.
#
# Boost's own CMake package comes only with a Boost that was built and installed, and CMake 4 has
# retired the module that found the headers alone (policy CMP0167). So this tries the package, and
# then looks for the headers where that module did.
function(flowshop_find_boost mode)
  set(root ${BOOST_ROOT} ${Boost_ROOT} ${BOOST_INCLUDEDIR} ${Boost_INCLUDE_DIR}
           $ENV{BOOST_ROOT} $ENV{Boost_ROOT} $ENV{BOOST_INCLUDEDIR})
  if(root) # What the user names goes before what the system has.
    find_package(Boost 1.74 CONFIG QUIET PATHS ${root} NO_DEFAULT_PATH)
  else()
    find_package(Boost 1.74 CONFIG QUIET)
  endif()
  if(TARGET Boost::headers)
    return()
  endif()

  set(flowshop_boost flowshop_boost-NOTFOUND)
  find_path(flowshop_boost boost/version.hpp HINTS ${root} PATH_SUFFIXES include NO_CACHE)
  set(version 0)
  if(flowshop_boost)
    file(STRINGS ${flowshop_boost}/boost/version.hpp version REGEX "^#define BOOST_VERSION ")
    string(REGEX MATCH "[0-9]+" version "${version}")
  endif()
  if(version GREATER_EQUAL 107400)
    add_library(Boost::headers INTERFACE IMPORTED)
    target_include_directories(Boost::headers INTERFACE ${flowshop_boost})
  elseif(mode STREQUAL "REQUIRED")
    message(FATAL_ERROR "flowshop needs the headers of Boost 1.74 or later: install them, or set "
                        "BOOST_ROOT to the folder that holds boost/version.hpp")
  endif()
endfunction()
