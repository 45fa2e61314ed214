using System.Diagnostics;
using System.Globalization;
using Microsoft.EntityFrameworkCore;
using OpenTelemetry.Trace;

namespace Loadbearing.Tracing;

public static class Startup
{
    public static WebApplication BuildBad(WebApplicationBuilder builder)
    {
        #region bad
        builder.Services.AddOpenTelemetry().WithTracing(tracing => tracing
            .AddAspNetCoreInstrumentation()
            .AddHttpClientInstrumentation());

        var app = builder.Build();
        app.MapGet("/price-list",
            async (ShopDb db, Rates rates, CancellationToken ct) =>
        {
            var products = await db.Products.AsNoTracking().ToListAsync(ct);
            var rate = await rates.EuroAsync(ct);
            return PriceList.Format(products, rate);
        });
        #endregion
        return app;
    }

    #region good
    static readonly ActivitySource Source = new("Shop.Prices");
    #endregion

    public static WebApplication BuildGood(WebApplicationBuilder builder)
    {
        #region good
        builder.Services.AddOpenTelemetry().WithTracing(tracing => tracing
            .AddAspNetCoreInstrumentation()
            .AddHttpClientInstrumentation()
            .AddSource(Source.Name));

        var app = builder.Build();
        app.MapGet("/price-list",
            async (ShopDb db, Rates rates, CancellationToken ct) =>
        {
            List<Product> products;
            using (Source.StartActivity("load products"))
                products = await db.Products.AsNoTracking().ToListAsync(ct);

            decimal rate;
            using (Source.StartActivity("fetch rate"))
                rate = await rates.EuroAsync(ct);

            using var activity = Source.StartActivity("format");
            activity?.SetTag("shop.product.count", products.Count);
            return PriceList.Format(products, rate);
        });
        #endregion
        return app;
    }
}

public class Rates(HttpClient http)
{
    public Task<decimal> EuroAsync(CancellationToken ct) => http.GetFromJsonAsync<decimal>("/EUR", ct);
}

public record PriceRow(string Name, string Price);

public static class PriceList
{
    static readonly CultureInfo German = CultureInfo.GetCultureInfo("de-DE");

    public static List<PriceRow> Format(List<Product> products, decimal rate) =>
        [.. products.OrderBy(p => p.Name).Select(p => new PriceRow(p.Name, (p.Price * rate / 100).ToString("C", German)))];
}
