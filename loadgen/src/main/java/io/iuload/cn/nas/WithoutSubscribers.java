package io.iuload.cn.nas;

import io.iuload.cn.connection.NasUser;
import io.iuload.cn.signalling.Registry;

/** Takes the place of {@link NasLayer} in a profile without subscribers. It refuses the steps that need them. */
public final class WithoutSubscribers implements NasUser {
    @Override
    public void register(Registry registry) {
        for (NasStep step : NasStep.values()) {
            step.register(registry, reader -> {
                throw reader.error(
                        "\"" + step + "\" needs the UEs' IMSIs and keys: add \"subscribers\" to the profile");
            });
        }
    }
}
