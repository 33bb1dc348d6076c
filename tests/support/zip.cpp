#include "support/zip.h"

#include <fmt/core.h>
#include <minizip/zip.h>

namespace spile::test {

void write_zip(const std::string& file, const std::map<std::string, std::string>& entries) {
    zipFile zip = zipOpen64(file.c_str(), APPEND_STATUS_CREATE);
    for (const auto& [name, bytes] : entries) {
        zipOpenNewFileInZip(zip, name.c_str(), nullptr, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED, 1);
        zipWriteInFileInZip(zip, bytes.data(), bytes.size());
        zipCloseFileInZip(zip);
    }
    zipClose(zip, nullptr);
}

std::map<std::string, std::string> workbook_entries(std::initializer_list<std::string> sheets) {
    std::map<std::string, std::string> entries;
    std::string names;
    std::string links;
    for (const std::string& rows : sheets) {
        const std::size_t number = entries.size() + 1;
        names += fmt::format(R"(<sheet name="Sheet{0}" r:id="r{0}"/>)", number);
        links += fmt::format(R"(<Relationship Id="r{0}" Target="worksheets/sheet{0}.xml"/>)", number);
        entries[fmt::format("xl/worksheets/sheet{}.xml", number)] =
            "<worksheet><sheetData>" + rows + "</sheetData></worksheet>";
    }
    entries["xl/workbook.xml"] = "<workbook><sheets>" + names + "</sheets></workbook>";
    entries["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
    entries["xl/sharedStrings.xml"] = "<sst><si><t>x</t></si><si><r><t>y</t></r><r><t> (in)</t></r></si></sst>";
    return entries;
}

}  // namespace spile::test
