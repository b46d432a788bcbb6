package org.robuststl.elasticsearch.wire;

import java.util.Map;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.xcontent.XContentHelper;
import org.elasticsearch.xcontent.ToXContent;
import org.elasticsearch.xcontent.json.JsonXContent;
import org.robuststl.support.Internal;

/** Small JSON objects as maps, in the order of their fields. */
@Internal
public final class Json {
    private Json() {}

    public static Map<String, Object> of(ToXContent value) {
        return of(Strings.toString(value));
    }

    public static Map<String, Object> of(String text) {
        return XContentHelper.convertToMap(JsonXContent.jsonXContent, text, true);
    }
}
