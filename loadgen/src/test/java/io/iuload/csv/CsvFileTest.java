package io.iuload.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;

class CsvFileTest {
    private static CsvFile read(String text, String charset) throws IOException {
        return CsvFile.read("t.csv", new ByteArrayInputStream(text.getBytes(Charset.forName(charset))));
    }

    private static List<String> texts(Row row) {
        return row.cells().stream().map(Cell::text).toList();
    }

    @Test
    void readsEveryEncodingWithEveryDelimiter() throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252")) {
            for (String delimiter : List.of(",", ";", "\t")) {
                String text = "Export; of Monday, 1 June\r\n\r\nIMSI_Gespräche €\r\n__\r\n 00101 _\"1,5\"\r\n_7\r\n";
                CsvFile.Sheet sheet = read(text.replace("_", delimiter), charset)
                        .sheetUnder(row -> row.indexOf("imsi") >= 0)
                        .orElseThrow();
                assertEquals(List.of("IMSI", "Gespräche €"), texts(sheet.header()), charset);
                assertEquals(
                        List.of(List.of("00101", "1,5"), List.of("", "7")),
                        sheet.rows().stream().map(CsvFileTest::texts).toList());
                assertEquals(
                        "t.csv:5:2: no", sheet.rows().get(0).cell(1).error("no").getMessage());
            }
        }
    }

    @Test
    void decimalCommasDoNotPassForDelimiters() throws IOException {
        assertEquals(
                List.of("1,5", "2,5"),
                texts(read("a;b\n1,5;2,5\n", "UTF-8").rows().get(1)));
    }

    @Test
    void takesExcelsHintAndItsWaysToKeepZeros() throws IOException {
        Row row = read("\uFEFFsep=,\n=\"001\",'002,a;b\n", "UTF-8").rows().get(0);
        assertEquals(List.of("001", "002", "a;b"), texts(row));
        assertEquals(2, row.line());
    }

    @Test
    void refusesWhatIsNoTableWithoutQuotingIt() {
        assertEquals(
                "t.csv:2: a quotation mark from here on is out of place or never closed",
                assertThrows(CsvException.class, () -> read("a,b\n1,\"secret\n2,3\n", "UTF-8"))
                        .getMessage());
        assertEquals(
                "t.csv: this is a workbook or an archive: save the sheet as CSV",
                assertThrows(CsvException.class, () -> read("PK\3\4", "UTF-8")).getMessage());
    }
}
