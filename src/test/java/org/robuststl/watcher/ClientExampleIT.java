package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.watcher.Metrics.FIELD;

import co.elastic.clients.elasticsearch.ElasticsearchClient;
import co.elastic.clients.json.jackson.JacksonJsonpMapper;
import co.elastic.clients.transport.rest_client.RestClientTransport;
import java.io.IOException;
import java.util.List;
import org.apache.http.HttpHost;
import org.elasticsearch.client.RestClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;
import org.robuststl.watcher.ClientExample.Anomaly;
import org.robuststl.watcher.ClientExample.Health;

@ExtendWith(SharedNode.class)
class ClientExampleIT {
    @Test
    void readsBothAggregations(Rest rest) throws IOException {
        new Metrics(5).host("a", 4, Metrics.NORMAL).into(rest, "client-normal");
        Metrics spike = new Metrics(5).host("a", 4, age -> age == 3 ? 40 : 0).into(rest, "client-spike");
        RestClient http =
                RestClient.builder(HttpHost.create(rest.url().toString())).build();
        try (var client = new ElasticsearchClient(new RestClientTransport(http, new JacksonJsonpMapper()))) {
            assertEquals(new Health(false, List.of()), ClientExample.check(client, "client-normal", FIELD));

            Health health = ClientExample.check(client, "client-spike", FIELD);
            assertTrue(health.alert());
            assertEquals(
                    List.of(spike.key(3)),
                    health.anomalies().stream().map(Anomaly::time).toList());
            assertEquals(139, health.anomalies().get(0).value(), 2);
            assertEquals(99, health.anomalies().get(0).expected(), 2);

            var unjudged = assertThrows(
                    IllegalStateException.class, () -> ClientExample.check(client, "client-normal", "absent"));
            assertTrue(unjudged.getMessage().contains("0 buckets with a value"), unjudged.getMessage());
        } finally {
            rest.call("DELETE", "/client-normal,client-spike", "");
        }
    }
}
