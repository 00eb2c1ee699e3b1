package io.iuload.iu;

import static io.iuload.table.Table.NONE;

import io.iuload.ranap.ResetResourceAckItemEncoder;
import io.iuload.ranap.ResetResourceAckListEncoder;
import io.iuload.ranap.ResetResourceItemDecoder;
import io.iuload.ranap.ResetResourceListDecoder;
import io.iuload.table.Table;

/** The connections that a Reset Resource names, one by one or as ranges of identifiers (8.29 and 9.1.44). */
public final class ResetResourceList {
    /** A role's connections, each a row of its table. */
    public interface Connections {
        /** The connection with that identifier on the route, or {@link Table#NONE}. */
        int find(int route, int id);

        /** The identifier of a row, which means nothing unless {@link #find} leads back to the row. */
        int id(int connection);

        /** Ends the connection without Iu Release. */
        void reset(int connection);
    }

    private ResetResourceList() {}

    public static void resetAll(ResetResourceListDecoder list, int route, Table table, Connections connections) {
        for (int i = 0; i < list.count(); i++) {
            ResetResourceItemDecoder item = list.get(i).iuSigConIdItem();
            int first = item.iuSigConId();
            if (isRange(item)) {
                resetRange(first, item.ieExtensions().iuSigConIdRangeEnd(), route, table, connections);
            } else if (connections.find(route, first) != NONE) {
                connections.reset(connections.find(route, first));
            }
        }
    }

    private static void resetRange(int first, int last, int route, Table table, Connections connections) {
        for (int row = 1; row <= table.capacity() && table.size() > 0; row++) {
            int id = connections.id(row);
            if (table.isLive(row) && id >= first && id <= last && connections.find(route, id) == row) {
                connections.reset(row);
            }
        }
    }

    /** Writes the same items in the same order.  */
    public static void echo(ResetResourceListDecoder list, ResetResourceAckListEncoder echo) {
        echo.count(list.count());
        for (int i = 0; i < list.count(); i++) {
            ResetResourceItemDecoder item = list.get(i).iuSigConIdItem();
            ResetResourceAckItemEncoder copy = echo.add().iuSigConIdItem().iuSigConId(item.iuSigConId());
            if (isRange(item)) {
                copy.ieExtensions().iuSigConIdRangeEnd(item.ieExtensions().iuSigConIdRangeEnd());
            }
        }
    }

    private static boolean isRange(ResetResourceItemDecoder item) {
        return item.hasIeExtensions() && item.ieExtensions().hasIuSigConIdRangeEnd();
    }
}
