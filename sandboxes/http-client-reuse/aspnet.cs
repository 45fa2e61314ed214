namespace Loadbearing.HttpClientReuse;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/products/{id:int}/stock",
            async (int id, CancellationToken ct) =>
        {
            // Adding "using" would close the connection, not reuse it.
            var http = new HttpClient();
            var stock = await http.GetFromJsonAsync<Stock>(
                $"https://warehouse.example/stock/{id}", ct);
            return new Availability(id, stock is { Units: > 0 });
        });
        #endregion
    }

    public static void MapGood(WebApplicationBuilder builder)
    {
        #region good
        builder.Services.AddHttpClient<Warehouse>(http =>
            http.BaseAddress = new Uri("https://warehouse.example"));
        var app = builder.Build();

        app.MapGet("/products/{id:int}/stock",
            async (int id, Warehouse warehouse, CancellationToken ct) =>
        {
            var stock = await warehouse.StockAsync(id, ct);
            return new Availability(id, stock is { Units: > 0 });
        });
        #endregion
    }
}

#region good
// The HttpClient is new each time. The handler beneath it is shared.
public class Warehouse(HttpClient http)
{
    public Task<Stock?> StockAsync(int id, CancellationToken ct) =>
        http.GetFromJsonAsync<Stock>($"/stock/{id}", ct);
}
#endregion

public record Stock(int Units);

public record Availability(int Id, bool InStock);
