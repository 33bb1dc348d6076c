#pragma once

#include <map>
#include <string>

namespace spile::test {

// An archive of these entries, by name.
void write_zip(const std::string& file, const std::map<std::string, std::string>& entries);

// The entries of a workbook with the sheets "Sheet1" and so on, from their rows as XML.
std::map<std::string, std::string> workbook_entries(std::initializer_list<std::string> sheets);

}  // namespace spile::test
