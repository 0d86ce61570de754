# Finds the libraries of brep::files. The installed package uses it too.
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc data)
find_package(PkgConfig REQUIRED)
# The CMake package of libzip is broken on Debian 12.
pkg_check_modules(brep_libzip REQUIRED QUIET IMPORTED_TARGET GLOBAL libzip)
set(brep_files_libraries pugixml::pugixml ZLIB::ZLIB ICU::uc ICU::data PkgConfig::brep_libzip)
