using Microsoft.AspNetCore.Http.Features;
using Microsoft.EntityFrameworkCore;

namespace Loadbearing.Compression;

public static class Endpoints
{
    public static void MapBad(WebApplicationBuilder builder)
    {
        #region bad
        // Works on http://localhost, and compresses nothing over HTTPS.
        builder.Services.AddResponseCompression();

        var app = builder.Build();
        app.UseResponseCompression();

        app.MapGet("/orders", (ShopDb db, CancellationToken ct) =>
            LatestOrders(db, ct));
        #endregion
    }

    public static void MapGood(WebApplicationBuilder builder)
    {
        #region good
        builder.Services.AddResponseCompression();

        var app = builder.Build();
        app.UseResponseCompression();

        app.MapGet("/orders",
            (HttpContext http, ShopDb db, CancellationToken ct) =>
        {
            // This response repeats nothing that the caller sent.
            if (http.Features.Get<IHttpsCompressionFeature>() is { } https)
                https.Mode = HttpsCompressionMode.Compress;
            return LatestOrders(db, ct);
        });
        #endregion
    }

    private static Task<List<OrderRow>> LatestOrders(ShopDb db, CancellationToken ct) =>
        db.Orders
            .OrderByDescending(o => o.Id)
            .Take(1000)
            .Select(o => new OrderRow(o.Id, o.CustomerId, o.Status, o.Total, o.PlacedOn))
            .ToListAsync(ct);
}

public record OrderRow(int Id, int CustomerId, string Status, int Total, DateOnly PlacedOn);
