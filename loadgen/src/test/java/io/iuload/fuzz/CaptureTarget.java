package io.iuload.fuzz;

import io.iuload.capture.CaptureReader;
import io.iuload.profile.Profile;
import io.iuload.recording.Base;
import io.iuload.recording.Pace;
import io.iuload.recording.ProfileWriter;
import io.iuload.recording.Recording;
import io.iuload.recording.RecordingException;
import io.iuload.recording.Replay;
import io.iuload.run.Plan;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A capture, as {@code record} and {@code replay} take it. What they make of it must be a plan that can run. */
final class CaptureTarget implements Target {
    @Override
    public boolean read(byte[] input) {
        Profile profile;
        try {
            boolean replaying = input.length % 8 >= 6;
            Recording recording = Recording.of(
                    "input",
                    listener -> new CaptureReader(listener, CaptureReader.Progress.NONE)
                            .read("input", new ByteArrayInputStream(input), input.length),
                    new Recording.Settings(input.length % 8 != 5, replaying));
            recording.warnings();
            profile = replaying
                    ? Replay.of(recording, "replay", new Pace(1, 2, 1, Pace.LONGEST))
                            .profile()
                    : Profile.of("recorded", ProfileWriter.write(recording, "recorded", 3, Base.NONE));
        } catch (IOException | RecordingException e) {
            return false;
        }
        Plan.check(profile, 1);
        return true;
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (Path capture : Inputs.files("loadgen/src/test/resources/seeds/capture")) {
            seeds.add(Files.readAllBytes(capture));
        }
        return seeds;
    }
}
