package io.iuload.fuzz;

import io.iuload.capture.CaptureReader;
import io.iuload.profile.Profile;
import io.iuload.recording.BaseProfile;
import io.iuload.recording.RecordingException;
import io.iuload.recording.capture.CaptureProfileWriter;
import io.iuload.recording.capture.Recording;
import io.iuload.recording.replay.ReplayPlan;
import io.iuload.recording.replay.ReplaySettings;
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
                    ? ReplayPlan.of(recording, "replay", new ReplaySettings(1, 2, 1, ReplaySettings.MAX_NANOS))
                            .profile()
                    : Profile.of("recorded", CaptureProfileWriter.write(recording, "recorded", 3, BaseProfile.NONE));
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
