# Finds the libraries of brep::pictures, after those of brep::drawings. The installed package uses it too.
find_package(PNG REQUIRED)
set(brep_pictures_libraries pugixml::pugixml PNG::PNG Freetype::Freetype PkgConfig::brep_harfbuzz)
