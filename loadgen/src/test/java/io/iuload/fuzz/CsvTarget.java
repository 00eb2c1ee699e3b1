package io.iuload.fuzz;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.csv.CsvException;
import io.iuload.csv.CsvFile;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.recording.BaseProfile;
import io.iuload.recording.RecordingException;
import io.iuload.recording.counters.CounterExport;
import io.iuload.recording.counters.DateOrder;
import io.iuload.recording.counters.DecimalMark;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A counter export, as {@code record} takes it. The profile that it makes must be a valid one. */
final class CsvTarget implements Target {
    private static final List<CounterExport.Settings> SETTINGS = List.of(
            new CounterExport.Settings(Map.of(), null, null, null, null, null, null),
            new CounterExport.Settings(
                    Map.of("2", "voice-call"),
                    null,
                    DateOrder.DMY,
                    ZoneId.of("Europe/Berlin"),
                    DecimalMark.COMMA,
                    null,
                    CounterExport.Missing.SKIP));

    @Override
    public boolean read(byte[] input) throws IOException {
        String recorded;
        try {
            CsvFile file = CsvFile.read("input", new ByteArrayInputStream(input));
            CounterExport counters =
                    new CounterExport(file, SETTINGS.get(file.delimiter() == ';' ? 1 : 0), BaseProfile.NONE);
            counters.warnings();
            counters.describe();
            recorded = counters.toProfile("recorded");
        } catch (CsvException | RecordingException | ProfileException e) {
            return false;
        }
        assertTrue(Profile.of("recorded", recorded).plannedFlows() >= 0);
        return true;
    }

    @Override
    public List<byte[]> seeds() {
        String plain = "time,voice-call,text-message\n2026-03-02 08:00,310,95\n2026-03-02 08:15,\"1,204.5\",\n"
                + "2026-03-02 08:45,12,7\n";
        List<byte[]> seeds = new ArrayList<>(Inputs.texts(
                plain,
                "sep=;\r\nBericht\r\nZeit;Rufe\r\n25.10.2026 01:30;1.310,5\r\n25.10.2026 02:00;7\r\n25.10.2026 02:30;9\r\n",
                "time\trnc\tvoice-call\n2026-03-02T08:00:00+01:00\tA\t3\n2026-03-02T08:00:00+01:00\tB\t4\n"
                        + "2026-03-02T09:00:00+01:00\tA\t5\n2026-03-02T09:00:00+01:00\tB\t6\n",
                "date,time,voice-call\n3/13/2026,11:45 AM,3\n3/13/2026,12:00 PM,1e3\n",
                "time,voice-call\n1772438400,3\n1772439300,4\n",
                "time,voice-call\n13-Mar-2026 08:00,3\n13-Mar-2026 09:00,4\n",
                "time,voice-call\n23:30,3\n23:45,4\n00:00,5\n"));
        seeds.add(plain.getBytes(StandardCharsets.UTF_16));
        return seeds;
    }
}
