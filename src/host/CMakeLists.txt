# Every source in these folders is built. Of a file and its *_absent.cpp twin, a build takes one.
function(lgrass_sources_in result)
  list(TRANSFORM ARGN APPEND "/*.cpp")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${ARGN})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# The core: C++17, POSIX and OpenMP only.
lgrass_sources_in(sources contest graph io runtime sort words)
list(APPEND sources sparsify.cpp spectral/rules.cpp spectral/rules_absent.cpp)
if(LGRASS_CORE_ONLY)
  list(REMOVE_ITEM sources contest/algorithms/baseline.cpp io/bytes/containers.cpp io/text/xml.cpp)
else()
  lgrass_sources_in(sources "${CMAKE_CURRENT_SOURCE_DIR}")
  list(FILTER sources EXCLUDE REGEX "_absent[.]cpp$")
  if(NOT LGRASS_HAS_METIS)
    list(TRANSFORM sources REPLACE "ordering/separator[.]cpp$" "ordering/separator_absent.cpp")
  endif()
endif()

add_library(lgrass STATIC ${sources})
add_library(lgrass::lgrass ALIAS lgrass)
lgrass_configure(lgrass)
set_target_properties(lgrass PROPERTIES LINKER_LANGUAGE CXX)
target_compile_features(lgrass PUBLIC cxx_std_17)
target_include_directories(lgrass PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(lgrass PRIVATE OpenMP::OpenMP_CXX)
if(LGRASS_CORE_ONLY)
  return()
endif()

if(LGRASS_HAS_METIS)
  target_link_libraries(lgrass PRIVATE lgrass::metis)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(factor/dense/fma.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
endif()
target_compile_definitions(lgrass PRIVATE LGRASS_WITH_FAST_FLOAT EIGEN_DONT_PARALLELIZE)
# The linker would merge these libraries' inline functions with the caller's, which may be of another
# version or other flags. Under -march=native, Eigen's free() does not match our malloc().
target_compile_definitions(lgrass PRIVATE Eigen=lgrass_eigen fast_float=lgrass_fast_float)
target_include_directories(lgrass SYSTEM PRIVATE "${LGRASS_FAST_FLOAT_DIR}")
target_link_libraries(lgrass PRIVATE
  "$<BUILD_INTERFACE:Eigen3::Eigen>" LibArchive::LibArchive ZLIB::ZLIB EXPAT::EXPAT)
