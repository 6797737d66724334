find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
lgrass_require(Python_FOUND "Python 3.10 with its headers" python3-dev)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_lgrass NOMINSIZE NB_SUPPRESS_WARNINGS binding.cpp gil.cpp messages.cpp options.cpp
  passes.cpp solver.cpp)
lgrass_configure(_lgrass)
target_compile_definitions(_lgrass PRIVATE LGRASS_VERSION="${PROJECT_VERSION}")
target_link_libraries(_lgrass PRIVATE lgrass)

if(SKBUILD)
  install(TARGETS _lgrass LIBRARY DESTINATION lgrass)
  install(TARGETS lgrass-program RUNTIME DESTINATION "${SKBUILD_SCRIPTS_DIR}")
else()
  # A package in the build folder, for PYTHONPATH.
  set(package "${PROJECT_BINARY_DIR}/python/lgrass")
  set_target_properties(_lgrass PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${package}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/lgrass" lgrass/*.py)
  foreach(name ${sources})
    get_filename_component(folder "${package}/${name}" DIRECTORY)
    file(MAKE_DIRECTORY "${folder}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/lgrass/${name}" "${package}/${name}" SYMBOLIC)
  endforeach()
endif()
