package io.iuload.generator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaParserTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    A: sequence;  b: B               | x.schema:2: unknown type B
                    A: sequence;  b: A               | x.schema:2: A contains itself
                    A: null;A: null                  | x.schema:2: A is defined twice
                    A: sequence;   b: null           | x.schema:2: indent by two spaces for each level
                    A: integer 1-2                   | x.schema:1: expected MIN..MAX, found "1-2"
                    A: ies;  B ignore: null          | x.schema:2: no id is given for the IE B
                    A-B: enum x;A-b: enum y          | x.schema:2: another type is also called AB in Java
                    """)
    void namesThePlaceOfAMistake(String source, String message) {
        List<String> lines = List.of(source.split(";"));
        Exception error =
                assertThrows(IllegalArgumentException.class, () -> SchemaParser.parse(Line.parse("x.schema", lines)));
        assertEquals(message, error.getMessage());
    }

    @ParameterizedTest
    @CsvSource({"rAB-ID, rabId", "pLMNidentity, plmnIdentity", "protocolIEs, protocolIes", "interface, interfaceValue"})
    void treatsAnAcronymAsOneWord(String standard, String java) {
        assertEquals(java, Names.lowerCamel(standard));
    }
}
